import csv
from io import StringIO

import pytest

from pyengine.regression.study import Model, Study, Summary
from tests.pyengine.regression.panels import fit, run_study, unbalanced
from warehouse.studies.layout import number, stars
from warehouse.studies.printing import render

PANEL = unbalanced()
FORMATS = ("table", "markdown", "latex", "csv")
MODEL = Model(name="first", formula="y ~ x + rate", effects=["year"], cluster=["fund"])


def printed(file_format, panel=PANEL, **declared):
    declared = declared or {"models": [MODEL]}
    return render(Study(name="study", **declared), run_study(panel, **declared), file_format)


def test_numbers_have_three_figures_and_stars_their_usual_levels():
    values = [0.0012345, -12.345, 1234567.8, 0.0, 1.2345e-9, None]
    assert list(map(number, values)) == ["0.00123", "-12.3", "1,234,568", "0", "1.23e-09", ""]
    assert list(map(stars, [0.009, 0.01, 0.05, 0.1, None])) == ["***", "**", "*", "", ""]


def test_a_table_has_errors_under_estimates_and_says_what_is_missing():
    absent = Model(name="second", formula="y ~ x", needs={"Canadian funds": "false"})
    text = printed("table", models=[MODEL, absent])
    lines = [line.split() for line in text.splitlines()]
    x = fit(PANEL, MODEL.formula, effects=["year"], cluster=["fund"])[1]["x"]
    place = lines.index(["X", f"{x['estimate']:.2f}***"])
    assert lines[place + 1 : place + 4] == [
        [f"({x['std_error']:.3f})"],
        ["p", "<0.001"],
        ["Rate", "n.i."],
    ]
    assert ["Observations", str(len(PANEL))] in lines
    assert "Without Rate: absorbed by the year effects." in text
    assert "(2) second: Not identified: no Canadian funds loaded." in text


def test_many_columns_are_folded_to_the_page_and_none_is_lost():
    models = [Model(name=f"a_rather_long_name_{n}", formula="y ~ x") for n in range(17)]
    text = printed("table", models=models)
    assert max(map(len, text.splitlines())) <= 115
    assert all(text.count(f"({n})") == 1 for n in range(1, 18))


@pytest.mark.parametrize("file_format", FORMATS[:3])
def test_synthetic_data_are_announced(file_format):
    assert "synthetic" in printed(file_format, PANEL.with_columns(is_synthetic=True))
    assert "synthetic" not in printed(file_format)


def test_csv_is_unrounded():
    x, rate = csv.DictReader(StringIO(printed("csv", PANEL.with_columns(is_synthetic=True))))
    expected = fit(PANEL, MODEL.formula, effects=["year"], cluster=["fund"])[1]["x"]["estimate"]
    assert (float(x["estimate"]), x["is_synthetic"]) == (pytest.approx(expected, 1e-12), "true")
    assert (rate["estimate"], rate["status_of_term"]) == ("", "not_identified")


@pytest.mark.parametrize(
    ("file_format", "name", "expected"),
    [
        ("table", "red\x1b[31m\nline", "red [31m line"),
        ("markdown", "a|b <i>*c*</i>", r"a\|b \<i\>\*c\*\</i\>"),
        ("latex", r"5% & \b{$}", r"5\% \& \textbackslash{}b\{\$\}"),
        ("csv", "=1+1", "'=1+1"),
    ],
)
def test_a_users_text_stays_text(file_format, name, expected):
    text = printed(file_format, title=name, models=[Model(name=name, formula="y ~ x")])
    assert text.count(expected) >= 2


@pytest.mark.parametrize(("file_format", "divider"), [("markdown", " | "), ("latex", " & ")])
@pytest.mark.parametrize(
    "declared",
    [
        {"models": [MODEL, Model(name="other", formula="z ~ x")]},
        {"models": [Model(name="yearly", formula="y ~ x", by_year=True)]},
        {"summaries": [Summary(name="s", variables=["x", "nothing"], by_year=True)]},
        {"summaries": [Summary(name="s", variables=["x"], groups={"a": "x > 0", "b": "x < 0"})]},
    ],
)
def test_every_row_has_the_same_number_of_cells(file_format, divider, declared):
    lines = printed(file_format, **declared).splitlines()
    assert len({line.count(divider) for line in lines if divider in line}) == 1


def test_a_test_has_its_rows_and_its_equation():
    text = printed(
        "table", models=[Model(name="m", formula="y ~ x + z", tests={"sum": "x + z = 1"})]
    )
    assert all(part in text for part in ("sum: F", "sum: robust p", "sum: x + z = 1."))


def test_latex_holds_no_character_that_pdflatex_would_stop_at():
    text = printed("latex", title="β ≥ é ź 年", models=[Model(name="m", formula="y ~ x * z")])
    assert r"$\beta$ $\geq$ é z {[}U+5E74]" in text and r"X $\times$ Z" in text
    assert max(text) <= "\xff"


def test_a_long_latex_table_is_cut_into_floats_and_loses_no_year():
    long = unbalanced(funds=8, years=30, kept=1)
    text = printed("latex", long, models=[Model(name="m", formula="y ~ x", by_year=True)])
    assert text.count(r"\begin{table}") == 3
    assert all(text.count(f"\n{year} & ") == 1 for year in range(2001, 2031))
