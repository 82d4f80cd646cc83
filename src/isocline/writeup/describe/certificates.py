"""The argument that a reader sees, written from the certificate so that the two cannot differ."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import singledispatchmethod

import sympy as sp

from isocline.algebra.ring import factored
from isocline.budget import OverBudget
from isocline.model.expressions import is_defined, substituted
from isocline.names import fresh
from isocline.phrases import Ordered, Rate, Row, Step, assignments, say, weighted_sum
from isocline.proofs.decision import Decision
from isocline.proofs.methods.hurwitz import rightmost
from isocline.proofs.names import Names
from isocline.proofs.summary import absorption
from isocline.proofs.witness import counterexample
from isocline.symbolic.tidy import shortest, size, tidy
from isocline.verify.algebra import Contradiction, Implication
from isocline.verify.checker import Proof, Refutation, Vacuity, Verdict
from isocline.verify.constants import is_true
from isocline.verify.goals import Eventually, Exists, Has, Holds, Impossible, Not, Point, Property
from isocline.verify.rules.attraction import Corollary, FirstIntegral, Lyapunov, Means, Summand
from isocline.verify.rules.bounds import Comparison, Enclosure, Escape, WeightedTotal
from isocline.verify.rules.existence import Construction, NoRest, Twins
from isocline.verify.rules.invariance import Exit, Nagumo
from isocline.verify.rules.linear import Contrary, Hurwitz, OtherEnd
from isocline.verify.rules.logic import Equality, Nearby, Somewhere, Unfold
from isocline.verify.rules.permanence import AverageLyapunov
from isocline.verify.rules.plane import Cycle, Dulac, PoincareBendixson
from isocline.verify.statements import Premise, Statement, placed
from isocline.verify.terms import Term, substitute
from isocline.writeup.describe.algebra import retold

_LONGEST = 60  # symbols of a condition that is displayed
_LONGEST_NUMBER = 14  # characters; a longer fraction is shown rounded
Steps = Iterator[Step]
Parts = Sequence[tuple[Premise, Proof | Contradiction]]


class _Writer:
    def __init__(self, names: Names) -> None:
        self.names, self._told, self.is_rounded = names, set[object](), False

    # Formulas

    def formula(self, term: Term) -> sp.Expr:
        e = self.names.expression(term)
        long = {q: sp.Float(q, 6) for q in e.atoms(sp.Rational) if len(str(q)) > _LONGEST_NUMBER}
        self.is_rounded |= bool(long)
        return e.xreplace(long)

    def short(self, term: Term, statement: Statement) -> sp.Expr:
        e = self.names.expression(term)
        with suppress(OverBudget):
            if size(e) < 10 * _LONGEST and not e.has(sp.Float):
                return tidy(e, self.symbols(statement.equations))
        return e

    def symbols(self, names: Sequence[str] | Point) -> list[sp.Symbol]:
        return list(map(self.names.symbol, names))

    def place(self, point: Point) -> list[sp.Eq]:
        numbers = {self.names.symbol(x): self.names.number(value) for x, value in point.items()}
        return assignments(
            {x: v if isinstance(v, sp.Rational) else float(f"{v:.6g}") for x, v in numbers.items()}
        )

    def fresh(self, stems: Sequence[str], statement: Statement) -> sp.Symbol:
        taken = {
            *statement.equations,
            *(name for rate in statement.equations.values() for name in rate.names),
        }
        return sp.Symbol(fresh(stems, taken))

    # The walk

    def proof(self, statement: Statement, proof: Proof) -> Steps:
        if id(proof) not in self._told:  # a lemma that is used twice is told once
            self._told.add(id(proof))
            yield from self.rule(
                proof.rule, statement, list(zip(proof.rule.premises(statement), proof.premises))
            )

    def lemmas(self, parts: Parts) -> Steps:
        for premise, proof in parts:
            if isinstance(premise, Statement) and isinstance(proof, Proof):
                yield from self.proof(premise, proof)

    def implications(self, parts: Parts) -> Steps:
        for premise, proof in parts:
            if isinstance(premise, Implication) and isinstance(proof, Contradiction):
                yield from retold(premise, proof, self.names)

    @singledispatchmethod
    def rule(self, rule: object, statement: Statement, parts: Parts) -> Steps:
        raise NotImplementedError(type(rule))

    # Logic and existence

    @rule.register
    def _(self, rule: Unfold, statement: Statement, parts: Parts) -> Steps:
        if statement.goal == Impossible():
            where = " with the equations of the equilibrium" if statement.equilibrium else ""
            yield (f"The hypotheses cannot hold together{where}.",)
        yield from self.implications(parts)

    @rule.register
    def _(self, rule: Equality, statement: Statement, parts: Parts) -> Steps:
        for case, proof in parts:
            assert isinstance(case, Statement)
            yield say("Let {}.", self.names.rel(case.hypotheses[rule.hypothesis]))
            yield from self.lemmas([(case, proof)])

    @rule.register
    def _(self, rule: Somewhere, statement: Statement, parts: Parts) -> Steps:
        state = {self.names.symbol(x): self.formula(value) for x, value in rule.state.items()}
        yield say(
            "The hypotheses must hold at every interior state, but cannot at {}.",
            assignments(state),
        )

    @rule.register
    def _(self, rule: Nearby, statement: Statement, parts: Parts) -> Steps:
        reason = (
            "its slope in {} is not zero"
            if len(rule.states) == 1
            else "its Hessian in {} is indefinite"
        )
        yield say(
            "This is zero at the equilibrium, where {}. So it takes both signs, and its "
            "hypothesis fails, in every neighbourhood:",
            say(reason, self.symbols(rule.states)),
        )
        yield Row(None, self.short(statement.everywhere[rule.hypothesis].gap, statement))

    @rule.register
    def _(self, rule: Construction, statement: Statement, parts: Parts) -> Steps:
        for root in rule.roots:
            x, cs = self.names.symbol(root.unknown), list(map(self.formula, root.coefficients))
            if len(cs) == 2:
                yield Row(
                    x,
                    factored(-cs[0] / cs[1]) if not sp.Tuple(*cs).has(sp.Float) else -cs[0] / cs[1],
                )
                continue
            why = (
                "has odd degree"
                if root.turn is None
                else "has first and last coefficients of opposite signs"
            )
            yield say(f"Take for {{}} a root of this polynomial, which {why}:", x)
            yield Row(Ordered(*(c * x**k for k, c in reversed(list(enumerate(cs))) if c != 0)), 0)
        yield ("Under the hypotheses, that is a feasible equilibrium.",)
        if isinstance(statement.goal, Exists) and statement.goal.unique:
            why = "is linear"
            if any(len(root.coefficients) > 2 for root in rule.roots):
                why = "is linear or has one change of sign (Descartes)"
            yield (f"It is unique, since any solves the same equations, each of which {why}.",)

    @rule.register
    def _(self, rule: Twins, statement: Statement, parts: Parts) -> Steps:
        yield say(
            "There are two such equilibria: one has {}, and one has {}.",
            self.place(rule.first),
            self.place(rule.second),
        )

    @rule.register
    def _(self, rule: NoRest, statement: Statement, parts: Parts) -> Steps:
        if statement.goal == Not(Has(Property.PERMANENT)):
            yield ("A permanent system has an interior equilibrium, and this one has none.",)
        else:
            yield ("The conditions hold, but the model has no such equilibrium.",)

    # The linearisation

    @rule.register
    def _(self, rule: Hurwitz, statement: Statement, parts: Parts) -> Steps:
        if statement.goal == Has(Property.UNSTABLE):
            yield from self._unstable(rule, statement)
            return
        for block in rule.blocks:
            _, conditions = rule.tests(statement, block)
            if len(block) == 1:
                yield say("The eigenvalue of {} is negative.", self.symbols(block))
                yield from self._signed([-conditions[0]], "<", statement)
            else:
                yield say("The block of {} meets Hurwitz's conditions.", self.symbols(block))
                yield from self._signed(conditions, ">", statement)
        yield ("So every eigenvalue has a negative real part.",)

    def _signed(self, terms: Sequence[Term], sign: str, statement: Statement) -> Steps:
        for term in terms:
            if size(e := self.short(term, statement)) < _LONGEST:
                yield Row(e, 0, sign)

    def _unstable(self, rule: Hurwitz, statement: Statement) -> Steps:
        block = rule.blocks[rule.culprits[0]]
        coefficients, conditions = rule.tests(statement, block)
        tests = [[*coefficients, *conditions][k] for k in rule.culprits[1:]]
        if len(block) == 1:
            yield say("The eigenvalue of {} is positive.", self.symbols(block))
            yield from self._signed([-coefficients[0]], ">", statement)
        elif len(tests) == 1:
            yield say(
                "The block of {} has an eigenvalue with positive real part, since one of "
                "Hurwitz's conditions is reversed.",
                self.symbols(block),
            )
            yield from self._signed(tests, "<", statement)
        else:
            yield say(
                "If the block of {} had no eigenvalue with positive real part, none of its "
                "coefficients and Hurwitz determinants would be negative.",
                self.symbols(block),
            )
            yield from self._signed(tests, ">=", statement)
            yield ("Those conditions contradict one another.",)

    @rule.register
    def _(self, rule: Contrary, statement: Statement, parts: Parts) -> Steps:
        leading = rightmost(statement) or 0j
        leading = complex(float(f"{leading.real:.4g}"), abs(float(f"{leading.imag:.4g}")))
        word = "stable" if statement.goal == Not(Has(Property.UNSTABLE)) else "unstable"
        yield say(
            f"The equilibrium {{}} is {word}, by Hurwitz's conditions. Its rightmost "
            f"eigenvalue is about {{}}.",
            self.place(statement.equilibrium),
            leading,
        )
        for _, proof in parts:
            if isinstance(proof, Proof) and isinstance(proof.rule, Hurwitz) and proof.rule.culprits:
                block = proof.rule.blocks[proof.rule.culprits[0]]
                if all(statement.equilibrium[x].is_zero for x in block):
                    yield say("It is invaded by {}.", self.symbols(block))

    @rule.register
    def _(self, rule: OtherEnd, statement: Statement, parts: Parts) -> Steps:
        if rule.start is None:
            yield say(
                "The solution that starts at the interior equilibrium {} stays there.",
                self.place(rule.point),
            )
        else:
            yield say(
                "The equilibrium {} is stable, so interior solutions that start near it end there.",
                self.place(rule.point),
            )
        if isinstance(statement.goal, Not) and isinstance(statement.goal.goal, Eventually):
            for bound in placed(statement.goal.goal.bounds, rule.point):
                if not is_true(bound):
                    yield say(
                        "There the left side is {}, and the right side {}.",
                        self.names.number(bound.left),
                        self.names.number(bound.right),
                    )

    # Invariant sets and bounds

    @rule.register
    def _(self, rule: Nagumo, statement: Statement, parts: Parts) -> Steps:
        others = [self.names.rel(wall) for wall in rule.walls if wall not in statement.orthant]
        if statement.goal == Has(Property.POSITIVE):
            yield ("On each face of the orthant the flow does not point outwards:",)
            for x in statement.nonnegative:
                symbol = self.names.symbol(x)
                inflow = substituted(
                    self.names.expression(statement.equations[x]), {symbol: sp.S.Zero}
                )
                if is_defined(inflow):
                    inflow = tidy(inflow, self.symbols(statement.equations))
                    yield say(
                        "at {}, {}{}",
                        sp.Eq(symbol, 0),
                        sp.Eq(Rate(symbol), inflow, evaluate=False),
                        ";" if inflow == 0 else ", which is not negative;",
                    )
            yield (
                "so a solution stays in the orthant for as long as it exists (Nagumo's theorem).",
            )
        if others:
            yield say("No solution leaves the set where {} (Nagumo's theorem).", others)
        yield from self.lemmas(parts)

    @rule.register
    def _(self, rule: Exit, statement: Statement, parts: Parts) -> Steps:
        rate = self.names.number(substitute(statement.equations[rule.state], rule.start))
        yield say(
            "At {}, the rate of {} is {}, so it becomes negative.",
            self.place(rule.start),
            self.names.symbol(rule.state),
            rate,
        )

    @rule.register
    def _(self, rule: Enclosure, statement: Statement, parts: Parts) -> Steps:
        ceilings = [
            sp.Le(self.names.symbol(x), self.formula(c), evaluate=False)
            for x, c in rule.ceilings.items()
        ]
        yield say("There {}, so solutions are bounded.", ceilings)

    @rule.register
    def _(self, rule: WeightedTotal, statement: Statement, parts: Parts) -> Steps:
        total, eta, bound = (
            self.fresh(stems, statement) for stems in ("WUY", ["eta", "kappa", "zeta"], "MGB")
        )
        yield ("Take the weighted total",)
        yield Row(
            total,
            weighted_sum((self.formula(w), self.names.symbol(x)) for x, w in rule.weights.items()),
        )
        if not rule.powers:
            yield say(
                "Then {}, so each solution is bounded by its start.",
                sp.Le(Rate(total), 0, evaluate=False),
            )
            return
        terms = [(self.formula(rule.ceiling), sp.S.One)]
        terms += [
            (self.formula(c), self.names.symbol(x) ** k)
            for x, cs in rule.powers.items()
            for k, c in enumerate(cs, 1)
        ]
        yield ("Leaving out losses, and replacing any saturating gain by its ceiling,",)
        yield Row(Rate(total), weighted_sum(pair for pair in terms if pair[0] != 0), "<=")
        rate, _ = absorption(rule, self.names)
        yield say(
            "Each state's polynomial has a negative leading term. So {} for some constant "
            "{}, where",
            sp.Le(Rate(total) + eta * total, bound, evaluate=False),
            bound,
        )
        yield Row(eta, rate)
        yield say(
            "Every solution therefore approaches the region {}, and is bounded.",
            sp.Le(total, bound / eta),
        )

    @rule.register
    def _(self, rule: Comparison, statement: Statement, parts: Parts) -> Steps:
        yield from self.lemmas(parts)
        yield (
            "On a limit set, the margin of each bound has a minimum, where its rate is zero. "
            "But that rate is not zero anywhere that the bound fails.",
        )

    @rule.register
    def _(self, rule: Escape, statement: Statement, parts: Parts) -> Steps:
        walls = [self.names.rel(wall) for wall in rule.walls if wall not in statement.orthant]
        growth = sp.Ge(
            Rate(self.names.symbol(rule.state)), self.formula(rule.speed), evaluate=False
        )
        yield say(
            "No solution leaves the region {}, and in it {}. So the orbit from {} is unbounded.",
            walls,
            growth,
            self.place(rule.start),
        )

    # Lyapunov functions

    def _function(self, summands: Sequence[Summand], point: Point, name: sp.Symbol) -> Steps:
        yield ("Take the function",)
        yield Row(
            name,
            weighted_sum(
                (self.formula(s.weight), self.formula(s.function(point))) for s in summands
            ),
        )

    def _bracket(self, means: Means, point: Point) -> sp.Expr:
        """With the first weight taken out, as in a + b + c - 3."""
        pairs = [
            (self.names.expression(loss.weight), self.formula(loss.shape / means.scale))
            for loss in means.losses(point)
        ]
        shares = [factored(weight / pairs[0][0]) for weight, _ in pairs]
        unit = sp.ilcm(1, *(share.q for share in shares if share.is_Rational))
        bracket = sp.Add(
            *(
                unit * share * term
                for share, (_, shape) in zip(shares, pairs)
                for term in sp.Add.make_args(shape)
            )
        )
        return sp.Mul(self.formula(means.weights[0] * means.scale) / unit, bracket, evaluate=False)

    @rule.register
    def _(self, rule: Lyapunov, statement: Statement, parts: Parts) -> Steps:
        name, point = self.fresh("VLW", statement), statement.equilibrium
        yield from self._function(rule.summands, point, name)
        yield (
            "It is positive away from the equilibrium, and its sublevel sets are compact. By "
            "the equilibrium equations,",
        )
        terms = [self.formula(loss.weight) * self.formula(loss.shape) for loss in rule.losses]
        terms += [self._bracket(means, point) for means in rule.means]
        below = self.formula(rule.denominator)
        yield Row(
            Rate(name) if below == 1 else sp.Mul(below, Rate(name), evaluate=False),
            Ordered(*(-term for term in terms)),
        )
        if rule.means:
            yield (
                "No term is positive; for the brackets, that is the inequality of the "
                "arithmetic and geometric means.",
            )
        else:
            yield ("No term is positive.",)
        yield (
            "The equilibrium is the only whole orbit on which every term is zero. By "
            "LaSalle's principle it attracts every solution that starts in the interior.",
        )
        yield from self._followers(rule.followers)

    def _followers(self, followers: Sequence[str]) -> Steps:
        if followers:
            yield say(
                "The equations of {} are linear and stable, and act on no other, so they follow.",
                self.symbols(followers),
            )

    @rule.register
    def _(self, rule: FirstIntegral, statement: Statement, parts: Parts) -> Steps:
        yield from self._function(rule.summands, rule.point, self.fresh("VLW", statement))
        yield say(
            "It is positive away from the equilibrium {}, with compact level sets, and its "
            "derivative is zero. So each solution stays on its own level set.",
            self.place(rule.point),
        )
        if statement.goal == Not(Has(Property.NO_CYCLES)):
            yield ("Those hold no equilibrium, so they are periodic orbits.",)
        elif statement.goal == Not(Has(Property.PERMANENT)):
            yield (
                "Level sets come as close to the boundary as one likes, so no floor serves "
                "all solutions.",
            )
        else:
            yield ("So no other solution approaches the equilibrium.",)

    @rule.register
    def _(self, rule: Corollary, statement: Statement, parts: Parts) -> Steps:
        yield ("There is an interior equilibrium:",)
        yield from self.lemmas(parts)
        yield ("So the system is permanent, and the interior holds no periodic orbit.",)

    @rule.register
    def _(self, rule: AverageLyapunov, statement: Statement, parts: Parts) -> Steps:
        yield from self.lemmas(parts)
        weights = list(map(self.formula, rule.weights.values()))
        yield say(
            "Give {} the weights {}, and take the weighted sum of their rates per head:",
            self.symbols(rule.weights),
            weights,
        )
        yield Row(
            None,
            weighted_sum(
                (w, self.short(rule.growth[x], statement)) for x, w in zip(rule.weights, weights)
            ),
        )
        yield (
            "It is positive at every equilibrium on the boundary. So a weighted product of "
            "the states grows on average near the boundary, which repels.",
        )

    # The plane

    @rule.register
    def _(self, rule: Dulac, statement: Statement, parts: Parts) -> Steps:
        yield from self._followers(rule.followers)
        if rule.sample is None:
            yield ("The flow is that of one equation, whose solutions are monotone.",)
            return
        name = self.fresh("BDG", statement)
        function = sp.Mul(*(self.formula(p.base) ** self.formula(p.exponent) for p in rule.powers))
        yield say(
            "Take Dulac's function {}. The divergence of {} times the field, divided by {}, is",
            sp.Eq(name, function, evaluate=False),
            name,
            name,
        )
        divergence = self.names.expression(rule.divergence(statement))
        shown = shortest(
            factored(divergence), tidy(sp.expand_mul(divergence), self.symbols(statement.equations))
        )
        yield Row(shown, 0, "<=" if rule.is_negative else ">=")
        yield (
            "It vanishes on no open set, and the interior holds no pole. So no periodic "
            "orbit lies there (Bendixson and Dulac).",
        )

    @rule.register
    def _(self, rule: PoincareBendixson, statement: Statement, parts: Parts) -> Steps:
        yield from self.lemmas(parts)
        yield (
            "It is the only interior equilibrium, so by the theorem of Poincaré and "
            "Bendixson it attracts the whole interior.",
        )

    @rule.register
    def _(self, rule: Cycle, statement: Statement, parts: Parts) -> Steps:
        yield from self.lemmas([part for part in parts if not _is_positivity(part[0])])
        yield say(
            "The only equilibrium that a solution from the interior could approach, {}, "
            "repels. By the theorem of Poincaré and Bendixson there is a periodic orbit.",
            self.place(rule.point),
        )


def _is_positivity(premise: Premise) -> bool:
    return isinstance(premise, Statement) and premise.goal == Has(Property.POSITIVE)


def _refutation(decision: Decision, refutation: Refutation, writer: _Writer) -> Steps:
    example, statement = counterexample(decision), decision.statement.spelt_out()
    if isinstance(statement.goal, Holds):
        where = say("At {}, it", assignments(example.values)) if example.values else ("It",)
        for relation in placed(statement.goal.relations, example.numbers):
            if not is_true(relation):
                sides = (decision.names.number(side) for side in (relation.left, relation.right))
                yield where + say(
                    " would need {}.", decision.names.rel(relation).func(*sides, evaluate=False)
                )
                return
    stars = set(
        writer.symbols([value.name for value in statement.equilibrium.values() if value.name])
    )
    if parameters := {p: value for p, value in example.values.items() if p not in stars}:
        yield say("Take {}.", assignments(parameters))
    yield from writer.lemmas(
        list(zip(refutation.counterexample.premises(statement), refutation.premises))
    )


def scope(decision: Decision) -> list[Step]:
    """What the statement holds beyond the words of the claim."""
    names, statement = decision.names, decision.statement
    steps: list[Step] = []
    totals = {names.symbol(x): names.expression(total) for x, total in statement.totals.items()}
    if totals:
        steps.append(say("It is judged on the level set {}.", assignments(totals)))
    if statement.exceptions:
        zeros = [sp.Eq(names.expression(p), 0, evaluate=False) for p in statement.exceptions]
        steps.append(say("The proof leaves out the special parameters with {}.", zeros))
    return steps


def argument(decision: Decision) -> list[Step]:
    writer, certificate = _Writer(decision.names), decision.certificate
    statement = decision.statement.spelt_out()
    match certificate:
        case Proof():
            steps = list(writer.proof(statement, certificate))
        case Vacuity(proof):
            steps = list(writer.proof(replace(statement, goal=Impossible()), proof))
        case Refutation():
            steps = list(_refutation(decision, certificate, writer))
        case _:
            steps = [(_LISTED[decision.verdict],)]
    if writer.is_rounded:
        steps.append(("Decimals are roundings of the certificate's exact numbers.",))
    return steps


_LISTED = {
    Verdict.PROVED: (
        "The list of equilibria at these values is complete, and each of this kind is as stated."
    ),
    Verdict.REFUTED: (
        "In the list of equilibria at these values, one of this kind is otherwise, or another is "
        "stable."
    ),
    Verdict.VACUOUS: (
        "The list of equilibria at these values is complete, and has none of this kind."
    ),
    None: "",
}
