"""Every check of a printed table, for `marts.replication_checks`."""

import polars as pl

from pyengine.analysis import Tables
from pyengine.replication.entry_age_tables import entry_age_checks
from pyengine.replication.immunization_table import immunization_checks
from pyengine.replication.market_tables import (
    moment_checks,
    significance_checks,
    wage_correlation_checks,
)
from pyengine.replication.surplus_tables import surplus_checks
from pyengine.replication.verdicts import judged


def replication_checks(*, funds: pl.DataFrame, market_returns: pl.DataFrame) -> Tables:
    """Synthetic funds come with synthetic markets, which say nothing about a paper."""
    checks = [*immunization_checks(), *significance_checks()]
    if not funds["is_synthetic"].any():
        checks += [*moment_checks(market_returns), *wage_correlation_checks(market_returns)]
    tables = [
        judged("pennacchi_rastad", checks),
        judged("andonov_bauer_cremers", entry_age_checks()),
        judged("yang", surplus_checks()),
    ]
    return {"replication_checks": pl.concat(tables)}
