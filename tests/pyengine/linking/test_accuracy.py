"""Linking on the real plans' names. The floors are goals, and docs/linking.md has the figures."""

import polars as pl
import pytest

from tests.pyengine.linking import accuracy


@pytest.fixture(scope="module")
def plans(shared_data):
    return accuracy.real_plans(shared_data)


@pytest.mark.parametrize("split", ["development", "held_out"])
def test_model_labelled_names_mostly_link_and_seldom_wrongly(plans, split):
    names = pl.read_csv(accuracy.LABELS).filter(split=split)
    score = accuracy.score(accuracy.linked(plans, names))
    assert score["right"] / (score["right"] + score["wrong"]) >= 0.98
    assert score["right"] / score["in_ppd"] >= 0.8


def test_a_respelt_name_never_finds_another_plan(plans):
    score = accuracy.score(accuracy.linked(plans, accuracy.respelt(plans)))
    assert score["wrong"] == 0
    assert score["right"] / score["in_ppd"] >= 0.95


def test_a_plan_that_is_missing_is_not_mistaken_for_a_neighbour(plans):
    score = accuracy.score(accuracy.with_own_plan_removed(plans))
    assert score["names"] > len(plans)
    assert score["wrong"] == 0
