"""Each night, and `pensions status` after it, tells the truth."""

import json
import shutil
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest

from warehouse.errors import PensionsError
from warehouse.home import Home
from warehouse.runs import LOGS_KEPT, RECORDS_KEPT, log, read_runs, recorded_run
from warehouse.status import describe_status


def problems(quick, **later):
    return "\n".join(describe_status(quick.home, datetime.now(UTC) + timedelta(**later))[1])


def rewrite_first_record(quick, **changes):
    [file] = (quick.home.state / "runs").iterdir()
    record = json.loads(file.read_text()) | changes
    file.unlink()
    file.with_name(f"{record['run_id']}.json").write_text(json.dumps(record))


def test_one_missed_night_is_noticed_unless_the_schedule_skips_it(quick):
    assert (problems(quick, hours=25), "one was missed" in problems(quick, hours=27)) == ("", True)
    quick.home.settings.write_text('[schedule]\ncron = "0 2 * * 1"')
    assert (problems(quick, days=7), "one was missed" in problems(quick, days=8)) == ("", True)


def test_a_clock_that_was_once_ahead_hides_no_failure(quick):
    year = datetime.now(UTC).year + 2
    rewrite_first_record(
        quick, run_id=f"{year}0101T000000.000000Z", started_at=f"{year}-01-01 00:00:00"
    )
    assert "Check this machine's clock" in problems(quick)
    quick.refresh("--force", fault="crash")
    assert "status is: failed" in problems(quick)
    quick.refresh()
    assert problems(quick) == ""


def test_a_home_without_its_run_log_is_not_healthy_and_keeps_its_history(quick):
    shutil.rmtree(quick.home.state / "runs")
    assert "No good refresh is on record" in problems(quick)
    quick.refresh()
    assert (problems(quick), len(quick.query("from audit.runs"))) == ("", 2)


@pytest.mark.parametrize(
    "changes", [{"started_at": "soon"}, {"downloads": None}, {"message": "\udcff"}, {"status": 7}]
)
def test_no_record_breaks_a_later_run(quick, changes):
    rewrite_first_record(quick, **changes)
    describe_status(quick.home)
    assert quick.refresh("--force").returncode == 0
    assert (problems(quick), len(quick.query("from audit.runs"))) == ("", 2)


@pytest.mark.parametrize(("fault", "words"), [("disk:0", "disk"), ("panic", "a bug in")])
def test_every_failure_leaves_a_record_and_an_alert(quick, alerts, fault, words):
    result = quick.refresh("--force", fault=fault)
    assert (result.returncode, "Traceback" in result.stderr) == (1, False)
    assert [(alert["status"], words in alert["text"]) for alert in alerts] == [("failed", True)]
    assert (quick.runs[-1].status, words in quick.runs[-1].message) == ("failed", True)
    assert quick.refresh("--force").returncode == 0


def test_a_killed_night_is_told_of_by_the_next(quick, alerts):
    quick.refresh("--force", fault="kill:2")
    assert "was killed" in quick.refresh().stderr
    assert [alert["status"] for alert in alerts] == ["warning"]


def test_inputs_that_move_during_the_build_are_read_again(quick):
    old = quick.fund_count
    quick.drop_one_fund()
    assert "kept changing" in quick.refresh(fault="sync:2").stderr
    assert quick.fund_count == old
    assert "it starts again" in quick.refresh(fault="sync:1").stdout
    assert "Nothing has changed" in quick.refresh().stdout


def test_an_input_that_vanishes_gets_a_warning_and_a_renamed_one_does_not(quick, alerts):
    quick.alter_build(
        """delete from audit.source_files where kind = 'tsp';
        update audit.source_files set file = file || '.txt' where kind = 'french'"""
    )
    result = quick.refresh()
    assert "vanished since the last publication: tsp/fund-price-history.csv. " in result.stderr
    assert ("vanished" in result.stdout, len(alerts)) == (False, 1)


def test_a_year_of_nights_keeps_only_the_latest_logs_and_records(tmp_path):
    home = Home(tmp_path)
    for night in range(365):
        with suppress(PensionsError), recorded_run(home, "refresh") as run:
            log.info("A night.")
            run.fingerprint = "the only publication" if night == 0 else None
            if night % 7 == 1:
                raise PensionsError("A bad night.")
    runs = read_runs(home)
    assert (len(list(home.logs.iterdir())), len(runs)) == (LOGS_KEPT, RECORDS_KEPT + 1)
    assert runs[0].fingerprint
