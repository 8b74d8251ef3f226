import random
import threading
import time

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flows.steps import Step, run_steps
from warehouse.errors import PensionsError


def summing(number, reads, pause):
    """Writes one more than the sum of what it reads, and adds its number to a shared table."""

    def work(tables):
        time.sleep(pause)
        total = 1 + sum(table.item() for table in tables.values())
        return {f"t{number}": pl.DataFrame([total]), "shared": pl.DataFrame([number])}

    return Step(f"s{number}", work, [f"t{read}" for read in reads], [f"t{number}", "shared"])


@settings(max_examples=15)
@given(st.integers(0, 2**32), st.integers(1, 4))
def test_any_graph_gives_what_a_plain_loop_gives_whatever_ends_first(seed, workers):
    rng = random.Random(seed)
    reads = [rng.sample(range(number), min(number, rng.randint(0, 3))) for number in range(8)]
    expected = []
    for earlier in reads:
        expected.append(1 + sum(expected[read] for read in earlier))
    numbers, seen = rng.sample(range(8), 8), {}
    steps = [summing(number, reads[number], rng.random() / 500) for number in numbers]
    everything = ["shared", *(f"t{number}" for number in range(8))]
    collect = Step("collect", lambda tables: seen.update(tables) or {}, everything)

    run_steps([collect, *steps], workers=workers)

    assert [seen[f"t{number}"].item() for number in range(8)] == expected
    assert seen["shared"].to_series().to_list() == numbers


def test_independent_steps_run_side_by_side():
    both = threading.Barrier(2, timeout=60)
    arrivals = []
    steps = [Step(name, lambda _: arrivals.append(both.wait()) or {}) for name in "ab"]
    run_steps(steps, workers=2)
    assert sorted(arrivals) == [0, 1]


def test_nothing_starts_after_a_failure():
    started = []
    steps = [
        Step("fails", lambda _: 1 / 0),
        Step("independent", started.append),
        Step("follows", started.append, after=["fails"]),
    ]
    with pytest.raises(ZeroDivisionError):
        run_steps(steps, workers=1)
    assert started == []


def test_a_table_that_nothing_writes_is_named():
    with pytest.raises(PensionsError, match="mine reads fund_yaers, which no step writes"):
        run_steps([Step("mine", dict, reads=["fund_yaers"])])
