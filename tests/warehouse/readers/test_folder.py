import hashlib

import pytest

from tests.warehouse.readers.reading import CLEAN, PANEL
from warehouse.errors import InputError
from warehouse.readers import is_data_file, read_inputs
from warehouse.readers.raw_tables import SCHEMAS
from warehouse.readers.templates import write_templates


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def test_templates_load_as_empty_tables_and_are_never_overwritten(tmp_path):
    assert len(write_templates(tmp_path)) == 8
    tables = read_inputs(tmp_path)
    assert {name: dict(table.schema) for name, table in tables.items()} == SCHEMAS
    assert [name for name, table in tables.items() if table.height] == ["source_files"]

    fill(tmp_path, {"panels/template.csv": PANEL})
    assert write_templates(tmp_path) == []
    assert (tmp_path / "panels/template.csv").read_text(encoding="utf-8") == PANEL


def test_every_file_is_accounted_for_and_none_is_written(tmp_path):
    litter = ["panels/~$a.xlsx", "panels/.DS_Store", "ppd/.a.csv.part", "SYNTHETIC.txt"]
    strays = ["a.csv", "corrections.old.csv", "panel/a.csv", "panels/README.md", "panels/old/a.csv"]
    fill(tmp_path, dict.fromkeys(litter + strays, "junk"))
    fill(tmp_path, {"Panels/A.CSV": PANEL, "Panels/A.toml": "", "links.csv": CLEAN["links"]})
    before = sorted(tmp_path.rglob("*"))
    tables = read_inputs(tmp_path)
    files = tables["source_files"]
    assert files.filter("is_read").select("file", "kind", "row_count").rows() == [
        ("Panels/A.CSV", "panels", 3),
        ("Panels/A.toml", "mapping", None),
        ("links.csv", "links", 2),
    ]
    assert (
        files["sha256"][0] == hashlib.sha256((tmp_path / "Panels/A.CSV").read_bytes()).hexdigest()
    )
    assert files.filter(is_read=False).height == len(strays)
    assert tables["reader_issues"].filter(rule="ignored_file").height == len(strays) - 1
    assert sorted(tmp_path.rglob("*")) == before


def test_which_names_are_data():
    names = ["tsp/a.csv", "tsp/a.csv.bak", "tsp/.a.csv", "tsp/a.toml", "links.xlsx", "a.csv"]
    assert list(filter(is_data_file, names)) == ["tsp/a.csv", "links.xlsx"]


def test_a_misnamed_mapping_is_refused(tmp_path):
    fill(tmp_path, {"panels/survey.csv": PANEL, "panels/survy.toml": ""})
    with pytest.raises(InputError, match=r"survy\.toml: no table beside this mapping"):
        read_inputs(tmp_path)


def test_a_file_that_cannot_be_opened_is_named(tmp_path):
    (tmp_path / "panels").mkdir()
    (tmp_path / "panels/a.csv").symlink_to(tmp_path / "gone")
    with pytest.raises(InputError, match=r"panels/a\.csv: it cannot be read"):
        read_inputs(tmp_path)


def test_the_real_inputs(shared_data):
    tables = read_inputs(shared_data / "inputs")
    # Counts from the notes that come with the data.
    assert tables["ppd_values"]["ppd_id"].n_unique() == 228
    assert tables["panel_values"]["fund_id"].n_unique() == 2404
    assert tables["gasb67"]["fund_id"].n_unique() == 113
    assert tables["source_files"]["is_read"].all()
    series = tables["series"]
    assert not series.select("series", "date", "maturity_years").is_duplicated().any()
    assert series.filter(kind="return")["value"].min() > -0.99


def test_a_mapping_labels_its_file(tmp_path):
    labels = 'dataset = "wilshire"\nin_totals = false\nrestricted = true'
    fill(tmp_path, {"panels/a.csv": PANEL, "panels/a.toml": labels, "panels/b.csv": PANEL})
    files = read_inputs(tmp_path)["source_files"].filter(kind="panels")
    assert files.select("dataset", "in_totals", "is_restricted").rows() == [
        ("wilshire", False, True),
        ("b", None, False),
    ]
