"""The demo's inputs folder."""

from pathlib import Path

import numpy as np

from warehouse.demo.history import simulate_history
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
    "ppd", "treasury", "french", "tsp", "bls", "series",
    "panels", "holdings", "governance", "gasb67", "states",
)  # fmt: skip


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

    for_markets, for_states, for_funds = np.random.default_rng(seed).spawn(3)
    market_series = simulate_markets(for_markets)
    write_market_files(inputs, market_series)

    roster = draw_roster(for_funds, scale=scale)
    simulate_states(for_states, roster).write_csv(inputs / "states" / "states.csv")
    history = simulate_history(for_funds, roster, ReturnModel(market_series))
    write_ppd(inputs, history)
    write_gasb67(inputs, history)
    write_state_survey(inputs, history)
    write_cost_survey(inputs, history, for_funds)
    write_boards(inputs, roster)
