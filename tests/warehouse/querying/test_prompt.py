import io
import os
import select
import signal
import subprocess
import time

import pytest

import warehouse
from tests.small_warehouse import publish
from tests.support import ROOT, pensions_command
from warehouse.querying.prompt import run_prompt


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("home"))


@pytest.fixture
def typed(home, monkeypatch, capsys):
    def type_lines(*lines):
        monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(lines) + "\n"))
        with warehouse.connect(home) as connection:
            run_prompt(connection)
        return capsys.readouterr()

    return type_lines


def test_sql_runs_at_its_semicolon_and_not_at_one_in_a_string_or_comment(typed):
    out, err = typed("select 'é;' -- not yet;", "|| 'b' as joined; -- now")
    assert "é;b\n(1 row)" in out
    assert not err


def test_the_prompt_goes_on_after_mistakes(typed):
    out, err = typed("selec 1;", "find_plan name=O'Brien", "find_plan", "", "select 6 * 7 as n;")
    assert "syntax error" in err
    assert "double quotes" in err
    assert "needs name=" in err
    assert "42" in out


def test_ready_queries_and_the_dictionary_are_at_hand(typed):
    out, _ = typed('find_plan name="o\'brien"', ".tables", ".columns marts.funds", ".queries")
    for expected in ["Añasco", "One row of fund_years", "The fund's state.", "find_plan name=..."]:
        assert expected in out


def test_nothing_runs_after_quit(typed):
    assert "42" not in typed(".quit", "select 6 * 7;").out


def test_a_terminal_gets_the_prompt_where_tab_completes_and_ctrl_c_stops_a_query(home):
    keyboard, terminal = os.openpty()

    def wait_for(text):
        screen = b""
        while text not in screen:
            assert select.select([keyboard], [], [], 60)[0], screen
            screen += os.read(keyboard, 4096)

    command = pensions_command("sql", "--home", home.root)
    process = subprocess.Popen(command, cwd=ROOT, stdin=terminal, stdout=terminal, stderr=terminal)
    try:
        wait_for(b"pensions> ")
        os.write(keyboard, b"select max(active_c\t) from fund_years;\n")
        wait_for(b"5000000000\r\n(1 row)\r\n")
        os.write(keyboard, b"select sum(hash(range)) from range(1e12::bigint);\n")
        wait_for(b"bigint);\r\n")
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        wait_for(b"pensions> ")
        os.write(keyboard, b".quit\n")
        assert process.wait(60) == 0
    finally:
        process.kill()
        os.close(keyboard)
        os.close(terminal)
