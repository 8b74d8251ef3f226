"""The dbt project and the ready queries: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

DBT_PROJECT = _ROOT / "dbt_project"
READY_QUERIES = _ROOT / "sql"
