"""The report: one HTML file that holds its data, its scripts and the charting library."""

import base64
import hashlib
import json
from importlib.metadata import distribution
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from warehouse.querying.connection import is_synthetic, open_published
from warehouse.report.datasets import read_datasets
from warehouse.restricted import restricted_datasets

_FOLDER = Path(__file__).parent
_SCRIPTS = ("scripts/lib/*.js", "scripts/figures/*.js", "scripts/views/*.js", "scripts/main.js")


def write_report(database: Path, target: Path) -> None:
    with open_published(database) as connection:
        synthetic = is_synthetic(connection)
        restricted = restricted_datasets(connection)
        datasets = read_datasets(connection)
    scripts = [_plotly(), _joined(*_SCRIPTS)]
    templates = Environment(
        loader=FileSystemLoader(_FOLDER), autoescape=True, undefined=StrictUndefined
    )
    templates.filters["json"] = _json_in_html
    parts = templates.get_template("page.html").generate(
        is_synthetic=synthetic,
        restricted=restricted,
        datasets=datasets,
        styles=Markup(_joined("styles/*.css")),
        scripts=[Markup(script) for script in scripts],
        script_hashes=Markup(" ".join(map(_policy_hash, scripts))),
    )
    with target.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(parts)


def _plotly() -> str:
    """Read from its wheel by path, since the Python package is never needed."""
    script = distribution("plotly").locate_file("plotly/package_data/plotly.min.js")
    return Path(str(script)).read_text(encoding="utf-8")


def _joined(*patterns: str) -> str:
    """A page opened from disk cannot import modules, so the files share one scope."""
    files = (file for pattern in patterns for file in sorted(_FOLDER.glob(pattern)))
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def _json_in_html(value: object) -> Markup:
    """With no `<` in it, no text can end its script element."""
    return Markup(json.dumps(value, separators=(",", ":")).replace("<", r"\u003c"))


def _policy_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
