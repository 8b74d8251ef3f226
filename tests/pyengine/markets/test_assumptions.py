import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pyengine.asset_classes import PRICED_CLASSES
from pyengine.markets.assumptions import pair_at_fault
from pyengine.markets.covariance import Covariance
from pyengine.markets.moments import covariances
from pyengine.markets.settings import MarketSettings
from pyengine.outlook.market_paths import assumed_market
from pyengine.outlook.settings import SimulationSettings
from warehouse.errors import InputError
from warehouse.readers import read_file

OFFICE = """asset_class,mean,volatility,equity,fixed_income,private_equity,real_estate
equity,8%,18%,1,,,
fixed_income,4%,5%,0.1,1,,
private_equity,11%,15%,0.8,0,1,
real_estate,6%,14%,0.7,0.1,0.6,1
"""


def read(folder, text):
    (path := folder / "office.csv").write_text(text)
    return read_file(path, kind="assumptions", name="assumptions/office.csv")["class_assumptions"]


def tables(rows, name="office.csv"):
    settings = MarketSettings(covariance={"source": "paper", "assumptions": name})
    return covariances(market_returns=pl.DataFrame(), settings=settings, market_assumptions=rows)


def test_the_file_holds_and_what_it_leaves_out_keeps_its_volatility(tmp_path):
    rows = read(tmp_path, OFFICE)
    result = tables(rows)
    own, paper = (Covariance.from_table(t["covariances"]) for t in (result, tables(rows, None)))
    given = own.select(["us_equity", "non_us_equity", "us_bonds"]).matrix
    assert given[0] == pytest.approx([0.18**2, 0.18**2, 0.1 * 0.18 * 0.05])
    rest = ["wage_growth", "hedge_funds", "real_bond_15y"]
    assert own.select(rest).volatilities == pytest.approx(paper.select(rest).volatilities)
    assert np.linalg.eigvalsh(own.matrix)[0] > -1e-12
    assert set(result["covariances"]["source"]) == {"assumptions/office.csv"}


def test_simulated_returns_have_the_files_means_and_risks_unscaled(tmp_path):
    result = tables(read(tmp_path, OFFICE))
    market = assumed_market(*result.values(), SimulationSettings(paths=200_000, years=1))
    drawn = market.class_returns[
        0, [PRICED_CLASSES.index(n) for n in ("us_equity", "private_equity")]
    ]
    assert drawn.mean(axis=1) == pytest.approx([0.08, 0.11], abs=2e-3)
    assert drawn.std(axis=1) == pytest.approx([0.18, 0.15], rel=1e-2)
    assert np.corrcoef(drawn)[0, 1] == pytest.approx(0.8, abs=5e-3)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("15%,0.8", "15%,-0.8", "line 4.*most at fault is equity and private_equity, at -0.8"),
        ("18%,1,,", "18%,1,0.3,", "equity with fixed_income is both 0.3 and 0.1"),
        ("0.7,0.1,0.6", "0.7,,0.6", "fixed_income with real_estate is missing"),
        ("0.7,0.1,0.6", "70,0.1,0.6", "which is no correlation"),
        ("5%,0.1,1", "5%,0.1,0.9", "with itself is 1"),
        ("4%,5%", "4%,-5%", "from 0 to 0.6"),
        ("real_estate,6%", "us_equity,6%", "part of equity"),
        ("real_estate,6%", "art,6%", "not a name that we know"),
    ],
)
def test_a_fault_is_refused_by_name(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, OFFICE.replace(old, new))


def test_a_setting_that_names_no_file_lists_those_there_are(tmp_path):
    with pytest.raises(ValueError, match=r"ofice.csv.*holds office.csv"):
        tables(read(tmp_path, OFFICE), "ofice.csv")


@given(st.integers(0, 1000))
def test_one_wrong_sign_among_related_classes_is_found(seed):
    random = np.random.default_rng(seed)
    loadings = random.uniform(0.8, 0.95, 6)
    matrix = np.outer(loadings, loadings)
    np.fill_diagonal(matrix, 1)
    assert pair_at_fault(matrix) is None
    a, b = sorted(random.choice(6, 2, replace=False))
    matrix[a, b] = matrix[b, a] = -matrix[a, b]
    assert pair_at_fault(matrix)[:2] == (a, b)
