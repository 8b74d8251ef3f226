import os

import pytest

import warehouse.fingerprint
from warehouse.fingerprint import CODE, fingerprint
from warehouse.home import Home


@pytest.mark.parametrize(
    "name",
    ["inputs/ppd/a.csv", "inputs/links.csv", "pensions.toml", "studies/s.toml", "code/m.sql"],
)
def test_a_change_that_keeps_a_files_size_and_time_is_seen(tmp_path, monkeypatch, name):
    monkeypatch.setattr(warehouse.fingerprint, "CODE", [tmp_path / "code"])
    home, file = Home(tmp_path), tmp_path / name
    absent = fingerprint(home, home.inputs)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("1")
    first, times = fingerprint(home, home.inputs), file.stat()
    file.write_text("2")
    os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert len({absent, first, fingerprint(home, home.inputs)}) == 3
    file.write_text("1")
    assert fingerprint(home, home.inputs) == first


def test_only_the_settings_that_bear_on_a_figure_count(tmp_path):
    home, seen = Home(tmp_path), []
    for text in ('[publish]\ntargets = ["a"]', "[schedule]\nport = 1", "[placebo]\ndraws = 9"):
        home.settings.write_text(text)
        seen.append(fingerprint(home, home.inputs))
    assert seen[0] == seen[1] != seen[2]


def test_the_code_that_is_hashed_exists():
    assert {folder.name for folder in CODE if folder.is_dir()} == {
        "flows",
        "pyengine",
        "warehouse",
        "dbt_project",
    }
