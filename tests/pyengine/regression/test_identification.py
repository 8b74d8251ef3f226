"""The catalogue of reasons for which a term or a model has no estimate."""

import polars as pl
import pytest
from pytest import approx

from pyengine.regression.study import Match
from tests.pyengine.regression.panels import fit, unbalanced

PANEL = unbalanced()
PRIVATE = {"private funds": "not is_public"}
PUBLIC_ONLY = PANEL.with_columns(public_z=pl.when("is_public").then("z"))


@pytest.mark.parametrize(
    ("term", "effects", "reason"),
    [
        ("rate", ["fund", "year"], "absorbed by the year effects"),
        ("is_public", ["fund", "year"], "absorbed by the fund effects"),
        ("I(rate + is_public)", ["fund", "year"], "absorbed by the fund and year effects"),
        ("I(2 * x - z)", [], "collinear with x and z"),
        ("I(x + 1)", [], "collinear with constant and x"),
        ("I(x + rate)", ["year"], "collinear with x"),
        ("is_synthetic", [], "does not vary in the sample"),
        ("I(0.1)", ["fund"], "does not vary in the sample"),
        ("demean(rate)", [], "does not vary in the sample"),
        ("nothing", [], "no data for nothing"),
        ("x:nothing", [], "no data for nothing"),
    ],
)
def test_a_model_runs_without_a_term_and_says_why(term, effects, reason):
    model, terms = fit(PANEL, f"y ~ x + z + {term}", effects=effects)
    assert (model["status"], model["reason"]) == ("estimated", f"runs without {term} ({reason})")
    assert (terms[term]["status"], terms[term]["estimate"]) == ("not_identified", None)
    _, plain = fit(PANEL, "y ~ x + z", effects=effects)
    assert terms["x"]["estimate"] == approx(plain["x"]["estimate"])
    assert terms["x"]["std_error"] == approx(plain["x"]["std_error"])


def test_the_term_that_stays_names_the_one_that_it_includes():
    _, terms = fit(PANEL, "y ~ x:is_public + x + z", where="is_public")
    assert terms["x"]["reason"] == "cannot be told from x:is_public"
    assert terms["z"]["reason"] is None


def test_a_term_that_a_needed_group_lacks_is_dropped_and_the_group_stays():
    model, terms = fit(PUBLIC_ONLY, "y ~ x + public_z", needs=PRIVATE)
    assert terms["public_z"]["reason"] == "no data for public_z among private funds"
    assert model["observation_count"] == len(PANEL)


def test_otherwise_rows_that_lack_a_value_are_dropped_and_counted():
    model, _ = fit(PUBLIC_ONLY, "y ~ x + public_z")
    assert model["observation_count"] == PANEL["is_public"].sum()
    assert model["incomplete_count"] == (~PANEL["is_public"]).sum()


def test_a_fund_with_no_state_is_in_no_state_cluster():
    panel = PANEL.with_columns(state=pl.when("is_public").then("state"))
    model, _ = fit(panel, "y ~ x", cluster=["state"])
    assert model["observation_count"] == PANEL["is_public"].sum()


@pytest.mark.parametrize(
    ("formula", "options", "reason"),
    [
        ("y ~ x", {"needs": {"Canadian funds": "state = 'ON'"}}, "no Canadian funds loaded"),
        ("y ~ x", {"needs": PRIVATE, "where": "is_public"}, "no private funds pass its filter"),
        ("public_z ~ x", {"needs": PRIVATE}, "no data for public_z among private funds"),
        ("y ~ x", {"where": "fiscal_year > 2050"}, "no fund-year passes its filter"),
        ("nothing ~ x", {}, "no data for nothing"),
        ("y ~ nothing", {}, "no data for nothing"),
        ("y ~ log(x) + log(-x)", {}, "no fund-year has log(- x) as well as the other variables"),
        ("y ~ rate", {"effects": ["year"]}, "(rate: absorbed by the year effects)"),
        ("y ~ rate", {"where": "fiscal_year = 2001"}, "(rate: does not vary in the sample)"),
        ("y ~ 1", {"effects": ["year"]}, "it has no term to estimate"),
        ("y ~ x", {"effects": ["fund"], "where": "fiscal_year = 2001"}, "alone in its fund"),
        ("y ~ x", {"cluster": ["year"], "where": "fiscal_year = 2001"}, "only one year to cluster"),
        ("y ~ x * z * rate", {"where": "fund_id = 'f000' and fiscal_year < 2006"}, "too few"),
        ("is_synthetic ~ x", {}, "the outcome does not vary"),
        ("x + z ~ x + z", {}, "explain the outcome exactly"),
        ("rate ~ x", {"effects": ["year"]}, "explain the outcome exactly"),
        ("y ~ I(x * 1e50):I(z * 1e50)", {}, "too large"),
        ("y ~ x", {"match": Match(treated="true", on=["z"])}, "both treated funds and controls"),
    ],
)
def test_a_model_that_cannot_run_has_a_reason(formula, options, reason):
    model, terms = fit(PUBLIC_ONLY, formula, **options)
    assert model["status"] == "not_identified"
    assert reason in model["reason"]
    assert not terms and model["r_squared"] is None
