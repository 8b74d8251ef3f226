import pytest
from pydantic import ValidationError

from pyengine.hedging.settings import HedgingSettings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"sponsor_choice": {"pension_debt": 0.8}}, "must be below 1"),
        ({"entry_age": {"years_since_entry": [50]}}, "below working_years plus retired_years"),
        ({"entry_age": {"discount_rates": [7, 8]}}, "less than or equal to 0.2"),
        ({"surplus_allocation": {"risk_aversions": [2, 2]}}, "none twice"),
        ({"wage_correlations": {"holding_years": []}}, "at least one value"),
    ],
)
def test_an_impossible_setting_is_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        HedgingSettings.model_validate(settings)
