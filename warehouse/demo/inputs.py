"""The demo's inputs folder."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl

from warehouse.demo.history import simulate_history
from warehouse.demo.later_files import write_partial_reports, write_z1
from warehouse.demo.market_files import write_market_files
from warehouse.demo.markets import simulate_markets
from warehouse.demo.ppd_files import write_gasb67, write_ppd
from warehouse.demo.return_model import ReturnModel
from warehouse.demo.roster import draw_roster
from warehouse.demo.states import simulate_states
from warehouse.demo.survey_files import write_boards, write_cost_survey, write_state_survey
from warehouse.errors import PensionsError
from warehouse.home import SYNTHETIC_MARKER

FOLDERS = (
    "ppd", "treasury", "french", "tsp", "bls", "z1", "pivotalpath", "series",
    "panels", "holdings", "governance", "gasb67", "states",
)  # fmt: skip


@dataclass(frozen=True)
class Truth:
    """Everything that happened, of which the files tell a part."""

    market_series: pl.DataFrame
    model: ReturnModel
    roster: pl.DataFrame
    states: pl.DataFrame
    history: pl.DataFrame
    random: np.random.Generator
    """For the noise that reporting adds."""


def invent(*, seed: int = 1, scale: int = 1) -> Truth:
    for_markets, for_states, for_funds = np.random.default_rng(seed).spawn(3)
    market_series = simulate_markets(for_markets)
    model, roster = ReturnModel(market_series), draw_roster(for_funds, scale=scale)
    states, history = (
        simulate_states(for_states, roster),
        simulate_history(for_funds, roster, model),
    )
    return Truth(market_series, model, roster, states, history, for_funds)


def write_demo_inputs(inputs: Path, *, seed: int = 1, scale: int = 1) -> None:
    """Write every kind of input. `scale` multiplies the funds and leaves the markets alone."""
    if scale < 1 or seed < 0:
        raise PensionsError("The demo needs a scale of at least 1 and a seed of at least 0.")
    if not (inputs / SYNTHETIC_MARKER).exists() and any(
        path.is_file() for path in inputs.rglob("*")
    ):
        raise PensionsError(f"{inputs} holds other data. Give the demo an empty folder.")
    for folder in FOLDERS:
        (inputs / folder).mkdir(parents=True, exist_ok=True)
    # First, so that even a folder left half written says what it holds.
    (inputs / SYNTHETIC_MARKER).write_text(
        f"Every fund, price and yield in this folder is invented (seed {seed}, scale {scale}).\n",
        encoding="utf-8",
    )

    truth = invent(seed=seed, scale=scale)
    write_market_files(inputs, truth.market_series)
    truth.states.write_csv(inputs / "states" / "states.csv")
    write_ppd(inputs, truth.history, truth.random)
    write_gasb67(inputs, truth.history)
    write_partial_reports(inputs, truth.history)
    write_z1(inputs, truth.history, truth.model, truth.random)
    write_state_survey(inputs, truth.history)
    write_cost_survey(inputs, truth.history, truth.random)
    write_boards(inputs, truth.roster)
