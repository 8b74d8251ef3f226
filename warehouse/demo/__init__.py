"""Seeded synthetic inputs, in the publishers' own formats."""

from warehouse.demo.inputs import MARKER, write_demo_inputs

__all__ = ["MARKER", "write_demo_inputs"]
