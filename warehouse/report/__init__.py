"""The static report."""

from pathlib import Path


def write_report(database: Path, target: Path) -> None:
    target.write_text("<!doctype html><title>Pension Warehouse</title>", encoding="utf-8")
