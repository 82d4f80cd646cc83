"""A document defines each name once."""

from conftest import SEIR, model_of

import isocline


def test_an_outflow_rate_is_named_once_in_a_derivation_and_still_in_r0_alone():
    model = model_of(SEIR, infected=["E", "I"])
    for result in (isocline.derive(model), isocline.r0(model)):
        assert str(result).count("k1 = ") == 1
