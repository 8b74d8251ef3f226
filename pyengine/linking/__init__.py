"""Which funds of different sources are the same fund."""

from pyengine.linking.links import link_funds

__all__ = ["link_funds"]
