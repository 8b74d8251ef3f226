"""Every check of a printed table, for `marts.replication_checks`."""

import polars as pl

from pyengine.analysis import Tables, writes
from pyengine.replication.entry_age_tables import entry_age_checks
from pyengine.replication.immunization_table import immunization_checks
from pyengine.replication.market_tables import (
    moment_checks,
    significance_checks,
    wage_correlation_checks,
)
from pyengine.replication.national_funding import national_funding_checks
from pyengine.replication.surplus_tables import shift_checks, surplus_checks
from pyengine.replication.verdicts import judged


@writes("replication_checks")
def replication_checks(
    *,
    funds: pl.DataFrame,
    fund_years: pl.DataFrame,
    market_returns: pl.DataFrame,
    rediscounted_liabilities: pl.DataFrame,
) -> Tables:
    """Synthetic funds come with synthetic markets, which say nothing about a paper."""
    tables = [
        judged("pennacchi_rastad", [*immunization_checks(), *significance_checks()]),
        judged("andonov_bauer_cremers", entry_age_checks()),
        judged("yang", [*surplus_checks(), *shift_checks()]),
    ]
    if not funds["is_synthetic"].any():
        tables += [
            judged("pennacchi_rastad", moment_checks(market_returns)),
            judged("pennacchi_rastad", wage_correlation_checks(market_returns)),
            judged(
                "lu_pritsker_zlate_anadu",
                national_funding_checks(funds, fund_years, rediscounted_liabilities),
            ),
        ]
    return {"replication_checks": pl.concat(tables)}
