"""Ctrl-C during a query. DuckDB overlooks it whenever the main thread is doing the work."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from duckdb import DuckDBPyConnection


def run_interruptibly(connection: DuckDBPyConnection, work: Callable[[], None]) -> None:
    with ThreadPoolExecutor(1) as pool:
        outcome = pool.submit(work)
        try:
            outcome.result()
        except KeyboardInterrupt:
            while wait([outcome], timeout=0.05).not_done:  # it may be between two queries
                connection.interrupt()
            raise
