from datetime import date

import pytest

from tests.publishers import Publishers
from warehouse.downloads import download_all
from warehouse.downloads.settings import DownloadSettings


@pytest.fixture
def publishers(shared_data, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Publishers(shared_data) as server:
        yield server


@pytest.fixture
def inputs(tmp_path):
    return tmp_path / "inputs"


@pytest.fixture
def state(tmp_path):
    return tmp_path / "state"


@pytest.fixture
def night(publishers, inputs, state):
    """Download one source from the loopback server, and give its status."""

    def download(source, today="2026-08-31", **options):
        settings = DownloadSettings(**publishers.options() | options, sources=[source])
        (status,) = download_all(inputs, state, settings, date.fromisoformat(today))
        return status

    return download


@pytest.fixture
def by_hand(inputs):
    """Save a file as a user would."""

    def save(name, content):
        (inputs / name).parent.mkdir(parents=True, exist_ok=True)
        (inputs / name).write_bytes(content)

    return save


@pytest.fixture
def held(inputs):
    """The content of every file under inputs, hidden ones too."""
    return lambda: {
        path.relative_to(inputs).as_posix(): path.read_bytes()
        for path in sorted(inputs.rglob("*"))
        if path.is_file()
    }


@pytest.fixture
def prices(publishers):
    """Publish a small, invented TSP file with the given days of March 2026."""

    def publish(days, price=10):
        rows = (f"2026-03-{day:02}" + f",{price + day / 8:.4f}" * 5 for day in reversed(days))
        body = "\n".join(["Date,G Fund,F Fund,C Fund,S Fund,I Fund", *rows, ""]).encode()
        publishers.files["fund-price-history.csv"] = body
        return body

    publish(range(1, 21))
    return publish
