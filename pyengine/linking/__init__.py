"""Which funds of different sources are the same fund."""

from typing import Any


def __getattr__(name: str) -> Any:
    """`link_funds` on demand: a query that only looks up a name need not wait for polars."""
    if name != "link_funds":
        raise AttributeError(name)
    from pyengine.linking.links import link_funds

    return link_funds
