"""Expected values come from pyfixest, from PanelOLS, or from a formula written out."""

import numpy as np
import polars as pl
import pyfixest
import pytest
from hypothesis import given
from hypothesis import strategies as st
from linearmodels import PanelOLS
from pytest import approx
from scipy import stats

from tests.pyengine.regression.panels import fit, unbalanced

COLUMNS = {"fund": "fund_id", "system": "system_id", "state": "state", "year": "fiscal_year"}
PANEL = unbalanced()


def reference(panel, formula, effects=(), cluster=()):
    absorbed = " | " + "+".join(COLUMNS[name] for name in effects) if effects else ""
    return pyfixest.feols(
        formula + absorbed,
        panel.drop("nothing").to_pandas(),
        vcov={"CRV1": "+".join(COLUMNS[name] for name in cluster)} if cluster else "HC1",
        ssc=pyfixest.ssc(k_fixef="full", G_df="conventional"),
    )


@pytest.mark.parametrize("effects", ["", "fund", "year", "state", "fund year", "state year"])
@pytest.mark.parametrize("cluster", ["", "fund", "system", "year", "fund year", "system year"])
def test_agrees_with_pyfixest(effects, cluster):
    options = {"effects": effects.split(), "cluster": cluster.split()}
    model, terms = fit(PANEL, "y ~ x * z", **options)
    theirs = reference(PANEL, "y ~ x * z", **options)

    expected = theirs.tidy().rename(index={"Intercept": "constant"})
    assert set(terms) == set(expected.index)
    for term, row in terms.items():
        ours = "estimate", "std_error", "p_value", "confidence_low", "confidence_high"
        names = ["Estimate", "Std. Error", "Pr(>|t|)", "2.5%", "97.5%"]
        assert [row[name] for name in ours] == approx(
            expected.loc[term, names].to_list(), rel=1e-5, abs=1e-9
        )
    assert model["observation_count"] == theirs._N
    assert model["r_squared"] == approx(theirs._r2)
    assert model["within_r_squared"] == (approx(theirs._r2_within) if effects else None)


def test_agrees_with_panel_ols():
    data = PANEL.to_pandas().set_index(["fund_id", "fiscal_year"])
    theirs = PanelOLS(data.y, data[["x", "z"]], entity_effects=True, time_effects=True).fit(
        cov_type="clustered", cluster_entity=True, cluster_time=True, group_debias=True
    )
    _, terms = fit(PANEL, "y ~ x + z", effects=["fund", "year"], cluster=["fund", "year"])
    assert [row["estimate"] for row in terms.values()] == approx(theirs.params.to_list())
    assert [row["std_error"] for row in terms.values()] == approx(theirs.std_errors.to_list())


def test_p_values_use_the_fewest_clusters():
    model, terms = fit(PANEL, "y ~ x + rate", cluster=["fund", "year"])
    assert (model["first_cluster_count"], model["second_cluster_count"]) == (48, 12)
    assert terms["rate"]["p_value"] == approx(2 * stats.t.sf(abs(terms["rate"]["t_statistic"]), 11))


def test_state_effects_add_nothing_to_fund_effects():
    _, two = fit(PANEL, "y ~ x", effects=["fund", "year"])
    _, three = fit(PANEL, "y ~ x", effects=["state", "fund", "year"])
    assert three["x"] == approx(two["x"])


def test_singletons_are_dropped_in_turn_and_counted():
    # The stray fund's 1990 is alone in its year, which leaves its 2001 alone in the fund.
    stray = PANEL.head(2).with_columns(fund_id=pl.lit("stray"), fiscal_year=pl.Series([1990, 2001]))
    model, terms = fit(pl.concat([PANEL, stray]), "y ~ x", effects=["fund", "year"])
    assert (model["singleton_count"], model["observation_count"]) == (2, len(PANEL))
    assert terms == fit(PANEL, "y ~ x", effects=["fund", "year"])[1]


def test_a_negative_two_way_variance_gives_way_to_the_larger_one_way():
    # On a chessboard of residuals, each fund's and each year's nearly cancel.
    board = unbalanced(funds=6, years=6, kept=1).with_columns(
        y=(-1.0) ** (pl.col("fiscal_year") + pl.col("fund_id").rank("dense")) + pl.col("z") / 50
    )
    one_way = [reference(board, "y ~ 1", cluster=[by]).se().item() for by in ("fund", "year")]
    assert sum(np.square(one_way)) < reference(board, "y ~ 1").se().item() ** 2

    model, terms = fit(board, "y ~ 1", cluster=["fund", "year"])
    assert model["is_variance_repaired"] and terms["constant"]["is_variance_repaired"]
    assert terms["constant"]["std_error"] == approx(max(one_way))


def test_a_term_that_rests_on_one_cluster_has_no_error():
    # Each term is one year's mean, and that year's residuals sum to zero.
    formula = "y ~ I(fiscal_year = 2001) + I(fiscal_year = 2002) - 1"
    _, terms = fit(PANEL, formula, cluster=["year"])
    row = terms["I(fiscal_year = 2001)"]
    assert row["estimate"] == approx(PANEL.filter(fiscal_year=2001)["y"].mean())
    assert (row["std_error"], row["p_value"]) == (None, None)
    assert "too few clusters" in row["reason"]


def test_without_a_constant_r_squared_is_uncentered_unless_the_terms_hold_one():
    x, y = PANEL["x"].to_numpy(), PANEL["y"].to_numpy()
    model, terms = fit(PANEL, "y ~ x - 1")
    assert terms["x"]["estimate"] == approx(x @ y / (x @ x))
    assert model["r_squared_kind"] == "uncentered"
    assert model["r_squared"] == approx((x @ y) ** 2 / (x @ x) / (y @ y))

    model, _ = fit(PANEL, "y ~ x + I(1 - x) - 1")
    assert model["r_squared_kind"] == "centered"
    assert model["r_squared"] == approx(np.corrcoef(x, y)[0, 1] ** 2)


def test_a_square_of_the_year_keeps_its_precision():
    square = "I(fiscal_year ^ 2)"
    _, raw = fit(PANEL, f"y ~ fiscal_year + {square}", cluster=["fund"])
    centered = PANEL.with_columns(t=pl.col("fiscal_year") - 2006.0).with_columns(s=pl.col("t") ** 2)
    theirs = reference(centered, "y ~ t + s", cluster=["fund"])
    assert raw[square]["estimate"] == approx(theirs.coef()["s"])
    assert raw[square]["std_error"] == approx(theirs.se()["s"])


@given(power=st.integers(-12, 12), seed=st.integers(0, 99))
def test_neither_units_nor_row_order_change_a_finding(power, seed):
    options = {"effects": ["fund", "year"], "cluster": ["system", "year"]}
    changed = PANEL.with_columns(pl.col("x") * 10.0**power).sample(
        fraction=1, shuffle=True, seed=seed
    )
    before, after = (fit(panel, "y ~ x + z", **options)[1] for panel in (PANEL, changed))
    assert after["x"]["estimate"] * 10.0**power == approx(before["x"]["estimate"])
    assert after["z"]["t_statistic"] == approx(before["z"]["t_statistic"])
    assert after["x"]["t_statistic"] == approx(before["x"]["t_statistic"])


@pytest.mark.parametrize("effects", [[], ["state:year"]])
def test_weights_and_interacted_effects_and_clusters_agree_with_pyfixest(effects):
    panel = PANEL.with_columns(size=pl.col("z").exp(), cell=pl.concat_str("state", "fiscal_year"))
    model, terms = fit(panel, "y ~ x + z", effects=effects, cluster=["state:year"], weights="size")
    theirs = pyfixest.feols(
        "y ~ x + z" + " | cell" * bool(effects),
        panel.drop("nothing").to_pandas(),
        vcov={"CRV1": "cell"},
        weights="size",
        ssc=pyfixest.ssc(k_fixef="full"),
    )
    ours = [terms["x"]["estimate"], terms["x"]["std_error"], model["r_squared"]]
    assert ours == approx([theirs.coef()["x"], theirs.se()["x"], theirs._r2], rel=1e-4)


def test_rows_without_a_weight_are_counted_and_a_negative_weight_is_refused():
    model, _ = fit(PANEL, "y ~ x", weights="I(z > 0)")
    assert model["incomplete_count"] == (PANEL["z"] <= 0).sum()
    assert "negative" in fit(PANEL, "y ~ x", weights="z")[0]["reason"]


@pytest.mark.parametrize("only", [None, ["y"]])
def test_winsorising_pulls_in_both_tails_before_terms_are_multiplied(only):
    panel = PANEL.with_columns(rare=pl.col("z") > 3)
    clipped = panel.with_columns(
        pl.col(name).clip(*np.quantile(panel[name], [0.1, 0.9])) for name in only or ["x", "y"]
    )
    _, terms = fit(panel, "y ~ x * rare", winsorize=0.1, winsorize_only=only)
    assert terms["x:rare"]["estimate"] == approx(
        fit(clipped, "y ~ x * rare")[1]["x:rare"]["estimate"]
    )
