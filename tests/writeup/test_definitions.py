"""A document defines each name once."""

from conftest import SEIR, model_of

import isocline


def test_an_outflow_rate_is_named_once_in_a_derivation_and_still_in_r0_alone():
    model = model_of(SEIR, infected=["E", "I"])
    for result in (isocline.derive(model), isocline.r0(model)):
        assert str(result).count("k1 = ") == 1


def test_the_index_is_defined_with_a_letter_that_the_model_does_not_use():
    equations = {"S": "L - b*S*I - m*S", "I": "p*b*S*I - (g + m)*I"}
    assert "(q/R0) dR0/dq" in str(isocline.r0(model_of(equations, infected=["I"])))
