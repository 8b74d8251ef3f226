"""Seeded synthetic inputs, in the publishers' own formats."""

from warehouse.demo.inputs import write_demo_inputs

__all__ = ["write_demo_inputs"]
