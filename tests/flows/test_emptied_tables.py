import polars as pl

from flows.emptied_tables import emptying_settings
from pyengine.analysis import writes
from pyengine.risk.settings import RiskSettings
from warehouse.settings import Settings


@writes("ranks", "never_filled")
def ranks(*, settings: RiskSettings):
    funds = pl.DataFrame({"fund": range(10)})
    is_ranked = funds.height >= settings.peers.minimum_count
    return {"ranks": funds if is_ranked else funds.clear(), "never_filled": funds.clear()}


def warnings(**sections):
    settings = Settings(**sections)
    made = ranks(settings=settings)
    return list(emptying_settings(ranks.analysis, made, settings, lambda s: ranks(settings=s)))


def test_only_the_setting_that_empties_a_table_is_named():
    other = {"underfunding": {"duration": 12}}
    assert warnings(**other, peers={"minimum_count": 10}) == []
    [warning] = warnings(**other, peers={"minimum_count": 11})
    assert "pensions.toml: minimum_count under [peers] leaves no rows in ranks," in warning
