import re

import pytest

from tests.support import ROOT
from warehouse.errors import InputError
from warehouse.home import Home
from warehouse.settings import Settings, load_settings
from warehouse.settings_text import commented_settings, settings_page


@pytest.fixture
def load(tmp_path):
    def load_text(text, encoding="utf-8"):
        Home(tmp_path).settings.write_text(text, encoding=encoding)
        return load_settings(Home(tmp_path))

    return load_text


def test_the_commented_settings_are_the_defaults_with_or_without_their_comment_marks(load):
    assert load(commented_settings()) == Settings()
    assert load(re.sub(r"(?m)^# ", "", commented_settings())) == Settings()


def test_the_settings_page_is_current():
    assert (ROOT / "docs" / "settings.md").read_text("utf-8") == settings_page(), "Run make docs."


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_as_windows_saves_them(load, encoding):
    assert load("[covariance]\r\nsource = 'paper'", encoding).covariance.source == "paper"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[covarience]", "covarience is not a setting. Did you mean covariance?"),
        (
            "[covariance]\nstrat = 2000-01-01",
            "covariance.strat is not a setting. Did you mean start?",
        ),
        ("cron = '0 1 * * *'", "It belongs under [schedule]"),
        (
            "[allocation]\nforeign_equity_share = 35",
            "allocation.foreign_equity_share: Input should be less",
        ),
        ("[covariance]\nend = 1998-01-01", "at least three years"),
        ("[covariance]\nsource = paper", "line 2"),
        ("self = 1", "self is not a setting"),
    ],
)
def test_a_mistake_is_named(load, text, message):
    with pytest.raises(InputError, match=f"(?s)pensions.toml: .*{re.escape(message)}"):
        load(text)


def test_an_error_does_not_repeat_a_secret(load):
    with pytest.raises(InputError) as raised:
        load("[publish]\ntargets = 'postgresql://me:s3cret@host/db'")
    assert "s3cret" not in str(raised.value)
    assert raised.value.__suppress_context__


def test_a_list_that_multiplies_a_table_is_bounded_by_name(tmp_path):
    ratios = [number / 100 for number in range(1, 32)]
    (tmp_path / "pensions.toml").write_text(f"[sponsor_choice]\nfunded_ratios = {ratios}")
    with pytest.raises(InputError, match=r"sponsor_choice\.funded_ratios: .* at most 30"):
        load_settings(Home(tmp_path))
