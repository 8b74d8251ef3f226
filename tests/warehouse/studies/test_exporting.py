import runpy

import pandas as pd
import polars as pl
import pytest
from pytest import approx

from pyengine.regression.study import Model, Study
from tests.pyengine.regression.panels import run_study, unbalanced
from warehouse.errors import PensionsError
from warehouse.studies.exporting import export_samples

PANEL = unbalanced().with_columns(size=pl.col("z").exp())
MODELS = [
    Model(name="plain", formula="y ~ lag(x) * is_public"),
    Model(name="no constant", formula="y ~ x + I(x ^ 2) - 1", cluster=["fund", "year"]),
    Model(
        name='../it\'s "odd"',
        formula="y ~ demean(x) + rate + nothing",
        effects=["state:year"],
        cluster=["system"],
        weights="size",
        winsorize=0.05,
    ),
]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_the_script_gives_our_estimates_and_errors_from_the_files_alone(model, tmp_path):
    assert export_samples(Study(name="study", models=[model]), PANEL, tmp_path) == 1
    script = runpy.run_path(str(tmp_path / "refit.py"))
    ours = run_study(PANEL, models=[model])["regression_coefficients"].drop_nulls("estimate")
    for name, theirs in (("estimate", script["fit"].coef()), ("std_error", script["fit"].se())):
        assert sorted(theirs) == approx(sorted(ours[name]), rel=1e-4)
    stata = pd.read_stata(tmp_path / f"{script['name']}.dta")
    pd.testing.assert_frame_equal(stata, script["data"], check_dtype=False)


def test_nothing_is_written_over(tmp_path):
    (tmp_path / "refit.py").write_text("mine", encoding="utf-8")
    with pytest.raises(PensionsError, match="not an empty folder"):
        export_samples(Study(name="study", models=MODELS), PANEL, tmp_path)
