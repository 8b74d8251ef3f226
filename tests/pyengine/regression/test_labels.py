import pytest

from pyengine.regression.labels import term_label


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("retired_share:is_public:is_us", "Retired share × US public fund"),
        ("lag(log(market_assets_usd))", "Prior-year log market assets"),
        ("lag(funded_ratio, 3)", "Funding, 3 years before"),
        ("I(log(payroll_usd) - log(benefits_usd))", "Log(payroll) - log(benefits)"),
        ("I(state = 'A:B'):x", "State: A:B × X"),
        ("x:z", "Both"),
    ],
)
def test_terms_in_words(term, expected):
    assert term_label(term, {"funded_ratio": "funding", "x:z": "Both"}) == expected
