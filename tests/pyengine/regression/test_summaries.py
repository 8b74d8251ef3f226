from pytest import approx
from scipy import stats

from pyengine.regression.study import Summary
from tests.pyengine.regression.panels import run_study, unbalanced

PANEL = unbalanced()
GROUPS = {"public": "is_public", "private": "not is_public"}


def summarize(**options):
    return run_study(PANEL, summaries=[Summary(name="table", **options)])["regression_summaries"]


def test_statistics_agree_with_polars_and_the_test_with_scipy():
    public, private = (PANEL.filter(is_public=flag)["y"] for flag in (True, False))
    row = summarize(variables=["y"], groups=GROUPS).row(0, named=True)
    welch = stats.ttest_ind(public, private, equal_var=False)
    names = "observation_count mean median std_dev minimum maximum t_statistic p_value"
    expected = len(public), public.mean(), public.median(), public.std(), public.min(), public.max()
    assert [row[name] for name in names.split()] == approx([*expected, *welch])


def test_a_variable_with_no_data_has_a_count_of_zero_and_a_constant_one_no_test():
    table = summarize(variables=["nothing", "is_public"], groups=GROUPS)
    assert table.select("mean", "p_value").rows() == [(None, None)] * 2 + [(1, None), (0, None)]
    assert table["observation_count"].to_list()[:2] == [0, 0]


def test_by_year():
    table = summarize(variables=["x"], where="fiscal_year < 2003", by_year=True)
    assert table["summary"].to_list() == ["table_2001", "table_2002"]
    assert table["mean"][1] == approx(PANEL.filter(fiscal_year=2002)["x"].mean())
