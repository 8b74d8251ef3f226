"""Allocations and funding that follow from a plan's liabilities."""
