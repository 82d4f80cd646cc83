"""Random claims, with every verdict attacked by code that owes nothing to Isocline's."""

import random

import pytest
from falsifier import attacks, product
from falsifier.campaign import Campaign, case


def _holds_out(seed, folder):
    campaign = Campaign()
    campaign.attack(seed, folder)
    assert campaign.faults == []
    assert campaign.total("correct") > 0 and campaign.total("wrong") > 0


@pytest.mark.parametrize("seed", [0, 1, 2, 4, 6])
def test_no_verdict_is_false(seed, tmp_path):
    _holds_out(seed, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(9, 18))
def test_no_verdict_is_false_on_any_family_of_models(seed, tmp_path):
    _holds_out(seed, tmp_path)


def test_the_falsifier_catches_false_verdicts(tmp_path):
    system, claims = case(1)
    answers = product.answers(system, claims, tmp_path, budget=2)
    wrong = [claim for claim, answer in zip(claims, answers) if answer.verdict == "wrong"]
    caught = [c for c in wrong if attacks.fault(c, attacks.Answer("correct"), random.Random(0))]
    assert len(caught) >= 0.8 * len(wrong) > 3
