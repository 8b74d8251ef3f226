from datetime import date

import pytest

from tests.publishers import Publishers, Response
from tests.support import pensions
from warehouse.downloads.probe import SAMPLE_BYTES, probe_sources
from warehouse.downloads.settings import DownloadSettings


@pytest.fixture
def publishers(shared_data):
    with Publishers(shared_data) as server:
        yield server


def test_each_source_is_asked_for_a_little_and_says_how_fresh_it_is(publishers):
    """Expected: the last lines of the real files."""
    large = Response(b"0" * 2 * SAMPLE_BYTES, headers={"Last-Modified": "11 Jun 2026 12:00 GMT"})
    publishers.fail("/z1/", large)
    settings = DownloadSettings(**publishers.options())
    answers = probe_sources(settings, date(2026, 8, 31))
    assert [(answer.source, answer.fault) for answer in answers] == [
        (source, "") for source in settings.sources
    ]
    assert {answer.source: str(answer.newest or answer.updated) for answer in answers}.items() >= {
        "ppd": "2026-07-15",
        "treasury": "2026-08-11",
        "french": "2026-04-30",
        "bls": "2025-09-30",
        "tsp": "2026-08-21",
        "z1": "2026-06-11",
    }.items()
    assert len(publishers.requests) == len(answers) + 1  # PPD's catalogue too


def test_the_command_says_what_to_do_and_shows_no_secret(publishers, tmp_path):
    publishers.fail("/tsp/", 403)
    publishers.fail("/french/", 401)
    settings = publishers.toml().replace("//127", "//me:s3cret@127")
    (tmp_path / "pensions.toml").write_text(f'{settings}sources = ["tsp", "french", "pivotalpath"]')
    result = pensions("doctor", "--home", tmp_path)
    assert (result.returncode, result.stderr, "s3cret" in result.stdout) == (1, "", False)
    for words in ("It refuses programs", "inputs/tsp/", "401 Unauthorized", "LATE: 150 days"):
        assert words in result.stdout
    assert [file.name for file in tmp_path.iterdir()] == ["pensions.toml"]


def test_a_long_web_page_is_no_answer(publishers):
    publishers.fail("/z1/", Response(b"<html>" + b"0" * 2 * SAMPLE_BYTES))
    settings = DownloadSettings(**publishers.options() | {"sources": ["z1"]})
    (answer,) = probe_sources(settings, date(2026, 8, 31))
    assert "a web page instead of data" in answer.fault
