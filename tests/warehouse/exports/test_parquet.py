import json

import pyarrow.parquet
import pytest
from click.testing import CliRunner

import warehouse
from flows.cli import cli
from tests.small_warehouse import publish
from warehouse.errors import PensionsError
from warehouse.exports import export, parquet


def test_each_mart_has_a_file_with_its_rows_key_and_descriptions(tmp_path):
    home = publish(tmp_path, "create table main.mine as select 1 as n")
    folder = tmp_path / "O'Brien's copy"
    assert "2 marts" in export(home.warehouse, folder.name)
    assert sorted(path.name for path in folder.iterdir()) == ["fund_years.parquet", "funds.parquet"]

    table = pyarrow.parquet.read_table(folder / "fund_years.parquet")
    rows = [tuple(row.values()) for row in table.to_pylist()]
    assert rows == warehouse.connect(home).sql("from fund_years").fetchall()
    metadata = pyarrow.parquet.read_metadata(folder / "fund_years.parquet").metadata
    assert json.loads(metadata[b"key"]) == ["fund_id", "fiscal_year"]
    assert json.loads(metadata[b"columns"])["funded_ratio"] == "The fund's funded_ratio."


def test_the_command_takes_a_folder_from_where_it_is_run(tmp_path, monkeypatch):
    home = publish(tmp_path / "home", "update marts.funds set is_synthetic = true")
    monkeypatch.chdir(tmp_path)
    assert "synthetic" in CliRunner().invoke(cli, ["publish", "copy", "--home", home.root]).stdout
    assert (tmp_path / "copy" / "funds.parquet").is_file()


def test_a_failure_at_the_last_mart_leaves_every_old_file(tmp_path, monkeypatch):
    export(publish(tmp_path).warehouse, "copy")
    before = {path: path.read_bytes() for path in (tmp_path / "copy").iterdir()}
    write = parquet._write

    def fill_the_disk(source, mart, folder):
        if mart.name == "funds":
            raise OSError(28, "No space left on device")
        return write(source, mart, folder)

    monkeypatch.setattr(parquet, "_write", fill_the_disk)
    with pytest.raises(PensionsError, match="No space left"):
        export(publish(tmp_path, "delete from marts.fund_years").warehouse, "copy")
    assert {path: path.read_bytes() for path in (tmp_path / "copy").iterdir()} == before


@pytest.mark.parametrize(
    "target",
    [
        "mysql://ann:hunter2@host/db",
        "postgresql:/ann:hunter2@host/db",
        "ann:hunter2@host/db",
        "host=db password=hunter2",
        "s3://bucket/marts",
        " ",
    ],
)
def test_a_mistyped_address_becomes_no_folder_and_is_not_shown(tmp_path, target):
    home = publish(tmp_path)
    with pytest.raises(PensionsError, match="A target is") as caught:
        export(home.warehouse, target)
    assert "hunter2" not in str(caught.value)
    assert list(tmp_path.iterdir()) == [home.warehouse]
