import random

import pytest
from fuzzing import TARGETS, mutated


@pytest.mark.parametrize("name", TARGETS)
def test_mutated_input_is_cleanly_accepted_or_refused(name):
    target, seeds, chance = TARGETS[name][0], TARGETS[name][1](), random.Random(0)
    assert all(map(target, seeds))
    answers = [target(mutated(chance.choice(seeds), chance)) for _ in range(1500)]
    assert answers.count(False) > answers.count(True) > 0
