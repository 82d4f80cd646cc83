"""The words for permanence, by an average Lyapunov function."""

from isocline.phrases import Row, say, weighted_sum
from isocline.verify.rules.permanence import AverageLyapunov
from isocline.writeup.describe.certificates.writer import Steps, Writer, told


@told.register
def _average_lyapunov(rule: AverageLyapunov, writer: Writer) -> Steps:
    yield from writer.lemmas(writer.parts)
    weights = list(map(writer.formula, rule.weights.values()))
    yield say(
        "Give {} the weights {}, and take the weighted sum of their rates per head:",
        writer.symbols(rule.weights),
        weights,
    )
    rates = [writer.tidied(rule.growth[x]) for x in rule.weights]
    yield Row(None, weighted_sum(zip(weights, rates)))
    yield (
        "It is positive at every equilibrium on the boundary. So a weighted product of the states "
        "grows on average near the boundary, which repels.",
    )
