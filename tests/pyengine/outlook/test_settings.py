import pytest
from pydantic import ValidationError

from pyengine.outlook.settings import OutlookSettings


def scenario(**fields):
    return {"stress": {"scenarios": [{"name": "own"} | fields]}}


def policy(**fields):
    return {"simulation": {"policies": [{"name": "own"} | fields]}}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (scenario(), "exactly one of"),
        (
            {"stress": {"scenarios": [{"name": f"s{n}", "inflation": 0.1} for n in range(101)]}},
            "at most 100",
        ),
        (scenario(equity_return=-20), "greater than or equal to -1"),
        (scenario(rate_change=1), "less than or equal to 0.05"),
        (scenario(returns={"stocks": -0.1}), "stocks is not one of the classes"),
        (scenario(start="2008-01-01"), "both start and end"),
        (scenario(start="2009-01-01", end="2008-01-01"), "start must come before end"),
        (scenario(years=5), "both years and annual_return"),
        (scenario(years=5, annual_return=0.02, equity_return=-0.1), "exactly one of"),
        ({"stress": {"scenarios": [{"name": "a", "inflation": 0.1}] * 2}}, '"a" is taken'),
        ({"simulation": {"paths": 1_000_000, "years": 50}}, "Lower paths to 180722 or fewer"),
        (policy(share_paid=80), "less than or equal to 1"),
        (policy(amortization_years=0), "greater than or equal to 1"),
        (policy(amortization="rolling"), "'open', 'closed' or 'fixed_end'"),
        ({"simulation": {"policies": [{"name": "a"}, {"name": "a"}]}}, '"a" is taken'),
        ({"simulation": {"expected_returns": {"us_equity": 7}}}, "less than or equal to 0.15"),
        ({"simulation": {"dask": "yes"}}, "should match pattern"),
    ],
)
def test_the_impossible_is_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        OutlookSettings.model_validate(settings)


def test_one_expected_return_can_be_set_alone():
    settings = OutlookSettings.model_validate({"simulation": {"expected_returns": {"cash": 0.01}}})
    returns = settings.simulation.expected_returns
    assert returns == OutlookSettings().simulation.expected_returns | {"cash": 0.01}
