import pytest

from warehouse.errors import InputError, PensionsError
from warehouse.home import Home
from warehouse.studies import load_studies
from warehouse.studies.files import find_study, listing

MODEL = '[[model]]\nname = "m"\nformula = "discount_rate ~ funded_ratio"\n'
PRINTED = '[[printed]]\nmodel = "m"\nterm = "funded_ratio"\nestimate = 1\nsignificant = true\n'


@pytest.fixture
def home(tmp_path):
    (tmp_path / "studies").mkdir()
    return Home(tmp_path)


def read(home, text):
    (home.studies / "mine.toml").write_text(text, encoding="utf-8")
    return find_study("mine", home)


def formula(text):
    return f'[[model]]\nname = "m"\nformula = """{text}"""\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[model]\n", "line 1"),
        ("", "no [[model]] and no [[summary]]"),
        (MODEL.replace("[[model]]", "[model]"), "with double brackets"),
        (MODEL.replace("[[model]]", "[[models]]"), 'Did you mean "model"?'),
        (MODEL + 'clusters = ["fund"]', 'no key "clusters". Did you mean "cluster"?'),
        (MODEL + 'effects = ["years"]', 'Did you mean "year"?'),
        (MODEL + 'effects = "fund"', "a [list]"),
        (MODEL + 'cluster = ["fund", "year", "state"]', "at most 2"),
        (MODEL + 'by_year = true\neffects = ["fund"]', "one year's fit"),
        (MODEL + "placebo = true", "a placebo needs the outcome"),
        (MODEL + 'effects = ["state:yeer"]', 'effects has no choice "yeer". Did you mean "year"?'),
        (MODEL + 'cluster = ["fund", "fund_id"]', "the same thing twice"),
        (MODEL + 'effects = ["fund:year"]', "leave nothing to explain"),
        (MODEL + 'weight = "payroll_usd"', 'Did you mean "weights"?'),
        (MODEL + 'weights = "state"', "not a number"),
        (MODEL + "winsorise = 0.01", 'Did you mean "winsorize"?'),
        (MODEL + "winsorize = 1", "winsorize: Input should be less than 0.5"),
        (MODEL + 'winsorize = 0.01\nwinsorize_only = ["payroll_usd"]', "the formula has no"),
        (MODEL + 'tests.one = "funded = 1"', 'test "one": there is no term "funded"'),
        (MODEL + 'tests.one = "funded_ratio"', 'expected "="'),
        (MODEL + 'tests.two = ["funded_ratio = 0", "2 * funded_ratio = 1"]', "follows from"),
        ('labels.funded = "Funding"\n' + MODEL, 'no column or term "funded"'),
        ("grid.year = [[2001, 2005]]\n" + MODEL, 'Did you mean "years"?'),
        (MODEL + PRINTED + "placebo_share = 0.9", "needs placebo = true"),
        (MODEL + PRINTED + 'judged_on = "n"', 'there is no model "n"'),
        (MODEL + MODEL, '"m" is used twice'),
        ("paper_years = [2010, 2001]\n" + MODEL, "first year comes after the last"),
        ('[[model]]\nname = "m"', '"formula" is missing'),
        (formula("discount_rate ~ lag(fundedratio)"), 'Did you mean "funded_ratio"?'),
        (formula("discount_rate ~ state"), "Make an indicator of text"),
        (formula("discount_rate funded_ratio"), 'expected "~"'),
        (formula("discount_rate ~ discount_rate"), "on both sides"),
        (formula("discount_rate ~ funded_ratio - payroll_usd"), "I(a - b)"),
        (formula("discount_rate ~ lag(funded_ratio, -1)"), "a lag of 1 to 30 years"),
        (formula("discount_rate ~ {control}"), "{control} is not defined"),
        (formula("discount_rate ~ np.log(funded_ratio)"), 'expected the end but found "."'),
        (formula("discount_rate ~ I(__import__('math'))"), "cannot be called here"),
        (MODEL + 'where = "funded_ratio"', "not true or false"),
        (MODEL + "where = \"fiscal_year = 'late'\"", "fiscal_year = 'late'"),
        (MODEL + "where = 'state = \"CA\"'", "single quotes"),
        (MODEL + 'where = "fund_id in (select fund_id from funds)"', "no subquery"),
        (MODEL + "where = \"read_text('notes.txt') = ''\"", "cannot be called here"),
        (MODEL + 'where = "true; select 1"', 'found ";"'),
        (MODEL + 'match = { treated = "is_public", on = ["size"] }', 'no column "size"'),
        (MODEL + PRINTED.replace("funded_ratio", "ratio"), "Its terms are funded_ratio"),
        (MODEL + PRINTED * 2, "given twice"),
        ('[[summary]]\nname = "s"\nvariables = ["payroll"]', 'Did you mean "payroll_usd"?'),
    ],
)
def test_a_bad_study_is_refused_with_its_file_and_the_fix(home, text, message):
    with pytest.raises(InputError) as refusal:
        read(home, text)
    assert str(refusal.value).startswith("studies/mine.toml: ")
    assert message in str(refusal.value)


def test_each_in_the_defaults_repeats_the_whole_run_of_models(home):
    study = read(
        home,
        """
        define.size = "log(market_assets_usd)"
        defaults.each.risk = { total = "assets_var", active = "active_var" }
        model = [
          { name = "{risk}_1", formula = "{risk} ~ {size}" },
          { name = "{risk}_2", formula = "{risk} ~ {size} + funded_ratio" },
        ]
        """,
    )
    assert [model.name for model in study.models] == ["total_1", "total_2", "active_1", "active_2"]
    assert study.models[2].formula == "active_var ~ log(market_assets_usd)"


def test_a_users_study_runs_with_the_built_in_ones_but_cannot_replace_one(home):
    read(home, "\ufeff" + MODEL)
    assert {"mine", "pennacchi_table_6"} < {study.name for study in load_studies(home)}
    (home.studies / "mine.toml").rename(home.studies / "pennacchi_table_6.toml")
    with pytest.raises(InputError, match="another study has this name"):
        load_studies(home)


def test_an_unknown_name_is_offered_the_nearest(home):
    with pytest.raises(PensionsError, match='Did you mean "lu_net_worth"'):
        find_study("networth", home)


def test_a_broken_study_hides_no_other_in_the_list(home):
    (home.studies / "broken.toml").write_text("[", encoding="utf-8")
    text = listing(home)
    assert "cannot be read" in text and "andonov_b2" in text
