"""A release's own code, from git's history, and a user's home as the first release made it."""

import subprocess
import sys
import tarfile
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from tests.builds import lay_inputs
from tests.support import ROOT, require, run, shared

FIRST_RELEASE = "6c23cef"

SETTINGS = """
[value_at_risk]
multiplier = 2.33

[simulation]
paths = 100
years = 12

[[simulation.policies]]
name = "ours"
amortization = "closed"
amortization_years = 15

[placebo]
draws = 20

[publish]
targets = ["copy"]
"""
CORRECTIONS = """fund_id,fiscal_year,column_name,value,reason
ppd:9,2019,discount_rate,6.55%,From the valuation report
ppd:9,2020,payroll_usd,,Counts another plan's members
ppd:9,,fund_name,Our own plan,Our name for it
"""
SURVEY = """fund_id,fiscal_year,fund_name,state,sponsor_type,MVA
S1,2021,Harbor Transit Workers,OR,public,1250
"""
MAPPING = """
[columns]
market_assets_usd = { column = "MVA", unit = "millions" }
"""
STUDY = """
[[model]]
name = "rate_on_return"
formula = "discount_rate ~ investment_return"
where = "sponsor_type = 'public'"
"""
FILES = {
    "pensions.toml": SETTINGS,
    "inputs/corrections.csv": CORRECTIONS,
    "inputs/panels/survey.csv": SURVEY,
    "inputs/panels/survey.toml": MAPPING,
    "studies/my_study.toml": STUDY,
}
OWN_OBJECTS = """
create schema mine;
create table mine.watched (fund_id text primary key, note text);
insert into mine.watched values ('ppd:9', 'Zoë''s');
create view watched_names as
select fund_name, note from mine.watched inner join marts.funds using (fund_id);
"""


@contextmanager
def source_of(commit):
    result = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=False)
    require(result.returncode == 0, f"git's history lacks release {commit}: clone it in full")
    with TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(result.stdout)) as archive:
        archive.extractall(folder, filter="data")
        yield Path(folder)


def python_in(source, *arguments):
    """Run Python with that source in place of today's."""
    return run([sys.executable, *arguments], cwd=source, env={"PYTHONPATH": str(source)})


def make_users_home(home):
    """The user began with `init`, had a night fail, published, and added a table."""
    inputs = shared("data/inputs")
    with source_of(FIRST_RELEASE) as source:

        def released(*arguments):
            return python_in(source, "-m", "flows", *arguments, "--home", home.root)

        released("init").check_returncode()
        home.settings.write_text("[simulaton]", encoding="utf-8")
        released("refresh", "--offline")
        lay_inputs(home, inputs)
        (home.inputs / "panels" / "form5500.csv").unlink()  # its 2,404 funds would only add time
        for name, text in FILES.items():
            (home.root / name).write_text(text, encoding="utf-8")
        result = released("refresh", "--offline")
    if result.returncode == 0:
        with duckdb.connect(home.warehouse) as connection:
            connection.execute(OWN_OBJECTS)
    return result
