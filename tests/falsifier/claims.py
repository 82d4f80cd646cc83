"""Random claims. Each starts from something true or plausible, and often gets a slip.

Nothing here knows whether a claim is true: the attacks find that out from its meanings.
"""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from . import meanings
from .formulas import R0, TIME, Relation, ordered, show, star
from .meanings import Pointwise, StableRoots
from .systems import System

_Z = sp.Symbol("lam")
_FLIPPED = {">": "<", "<": ">", ">=": "<=", "<=": ">="}


@dataclass
class Claim:
    table: dict
    parts: list
    """Its meanings, which must all hold: "iff" has two."""
    is_empty: bool = False
    """Its hypotheses were made to contradict one another."""
    edges: tuple = ()
    """Formulas in the parameters, at whose zeros the model changes."""


def _texts(items):
    return [str(item) for item in items]


def _sides(formula, sign):
    """`formula sign 0` as an author writes it, with no minus."""
    terms = sp.Add.make_args(sp.expand(formula))
    left = sp.Add(*(term for term in terms if not term.could_extract_minus_sign()))
    return Relation(left, sign, sp.expand(left - formula))


def _is_defined(formula):
    return not formula.has(sp.zoo, sp.nan, sp.oo, sp.I)


class Author:
    """Writes claims on one model. A method for each kind gives a claim, or None if it has none."""

    def __init__(self, system, rng):
        self.system, self.rng = system, rng
        self.polynomials = {}

    # What the author has worked out

    @cached_property
    def solved(self):
        """For each face with equilibria: their closed forms, if they have any."""
        faces = self.system.faces if self.system.is_autonomous else []
        solved = {face: self._solve(face) for face in faces if self.system.resting(face)}
        return {face: points for face, points in solved.items() if points is not None}

    def _solve(self, face):
        zero, nonzero = self.system.resting(face)
        origin, zero = dict.fromkeys(self.system.states, sp.S.Zero), [p for p in zero if p != 0]
        if not face:
            return None if zero else [origin]
        w, (*others, last) = sp.Dummy(), self.rng.sample(face, len(face))
        *_, polynomial = basis = sp.groebner([*zero, w * nonzero - 1], w, *others, last, field=True)
        if polynomial == 1:
            return None
        if polynomial.has(w, *others):
            return []
        polynomial = sp.Poly(sp.numer(sp.together(polynomial)), last)
        self.polynomials[face] = polynomial
        forms = {x: basis.reduce(x)[1] for x in others} | {last: last}
        if polynomial.degree() > 2 or sp.Tuple(*forms.values()).has(w, *others):
            return []
        return [
            origin | {x: sp.factor(form).xreplace({last: root}) for x, form in forms.items()}
            for root in map(sp.together, sp.roots(polynomial))
        ]

    def _factors(self, formulas):
        """The factors, in the parameters, that can change sign."""
        found = []
        for formula in formulas:
            if _is_defined(formula) and formula.is_rational_function():
                for side in filter(sp.expand, sp.fraction(sp.together(formula))):
                    found += [factor for factor, _ in sp.factor_list(side)[1]]
        real = self.system.real
        return [f for f in dict.fromkeys(found) if _sides(f, ">").right != 0 or f.has(*real)]

    def _rational_points(self, face):
        points = self.solved.get(face, [])
        return [p for p in points if all(c.is_rational_function() for c in p.values())]

    @cached_property
    def edges(self):
        formulas = [p.discriminant() for _ in self.solved if (p := self.polynomials.get(_))]
        for face in self.solved:
            for point in self._rational_points(face):
                jacobian = self.system.reduced_jacobian.xreplace(point)
                formulas += [*point.values(), *jacobian.diagonal()]
                formulas += [jacobian.trace()] if jacobian.rows == 2 else []
        return tuple(f for f in self._factors(formulas) if sp.count_ops(f) < 25)

    # Choices and slips

    def chance(self, probability):
        return self.rng.random() < probability

    def face(self):
        faces = [face for face in self.solved for _ in range(1 + len(face))]
        return self.rng.choice(faces if faces and self.chance(0.95) else self.system.faces)

    def place(self):
        """A face, and a way to write formulas on it: in x^*, or in a closed form."""
        face = self.face()
        if self.solved.get(face) and self.chance(0.6):
            return face, self.rng.choice(self.solved[face])
        return face, self.starred(face)

    def starred(self, face):
        return {x: star(x) if x in face else sp.S.Zero for x in self.system.states}

    def slipped(self, formula, probability=0.45):
        if not self.chance(probability):
            return formula
        rng = self.rng
        p, q = (rng.choice(self.system.parameters or [sp.S.One]) for _ in "pq")
        sums = [e for e in sp.preorder_traversal(formula) if e.is_Add]
        whole = rng.choice(sums) if sums else formula
        term = rng.choice(sp.Add.make_args(whole))
        slips = [
            formula.xreplace({whole: whole - term}),
            formula.xreplace({whole: whole - 2 * term}),
            formula.xreplace({whole: whole + term}),
            formula.xreplace({p: q}),
            formula * p,
            formula + sp.Rational(4, 10**8),
            formula + (p - 1) * (p - 2) * (2 * p - 1),  # right at the first numbers one would try
        ]
        return rng.choice([slip for slip in slips if _is_defined(slip)] or [formula])

    def condition(self, formula=None):
        """`formula > 0`, or nearly; without a formula, any condition on the parameters."""
        rng, system = self.rng, self.system
        if formula is not None:
            sign = rng.choice([">"] * 6 + [">="] * 3 + ["<", "!=", "="])
            return _sides(self.slipped(formula, 0.1), sign)
        sign = rng.choice([">", "<", ">=", "<="] * 3 + ["=", "!="])
        if system.r0 is not None and self.chance(0.5):
            return Relation(R0, sign, sp.S.One)
        if self.edges and self.chance(0.8):
            return _sides(rng.choice(self.edges), sign)
        p, q = rng.sample([*system.parameters, sp.S.One, sp.Integer(2)], 2)
        return Relation(p, sign, q)

    def inequality_of(self, formula=None):
        """Only hypotheses may be equalities."""
        relation = self.condition(formula)
        return relation if relation.sign in _FLIPPED else relation._replace(sign=">=")

    def hypotheses(self):
        given = [self.condition() for _ in range(self.rng.choice([0, 1, 1, 1, 2]))]
        if given and given[0].sign in _FLIPPED and self.chance(0.15):
            # They leave nothing, or only their common boundary.
            given.append(given[0]._replace(sign=_FLIPPED[given[0].sign]))
        return given

    def branch(self, face):
        """An inequality that parts the two roots of a quadratic."""
        polynomial = self.polynomials.get(face)
        if polynomial is None or polynomial.degree() != 2 or self.chance(0.5):
            return []
        a, b, _ = polynomial.all_coeffs()
        return [Relation(star(polynomial.gen), self.rng.choice(list(_FLIPPED)), -b / (2 * a))]

    def meant(self, relations):
        r0 = {} if self.system.r0 is None else {R0: self.system.r0}
        return tuple(r.replaced(r0) for r in relations)

    def claim(self, kind, parts, face=None, given=(), **keys):
        table = {"kind": kind} | {key: item for key, item in keys.items() if item != []}
        table |= {} if face is None else {"present": _texts(face)}
        table |= {"given": _texts(given)} if given else {}
        is_empty = any(r.negated() in given for r in given) and keys.get("logic") != "only if"
        return Claim(table, parts, is_empty, self.edges)

    # Formulas

    def formula(self, kind, face, pairs, has_states=False, **keys):
        """The claim that the two sides of each pair are equal."""
        if not all(_is_defined(side) for pair in pairs for side in pair):
            return None
        branch = self.branch(face)
        goals = tuple(Relation(left, "=", right) for left, right in pairs)
        part = Pointwise(self.system, tuple(branch), goals, face, True, has_states=has_states)
        return self.claim(kind, [part], face, branch=_texts(branch), **keys)

    def jacobian(self):
        i, j = (self.rng.randrange(len(self.system.states)) for _ in "ij")
        truth = form = self.system.jacobian[i, j]
        face, point = self.place() if self.solved and self.chance(0.7) else (None, None)
        if point:
            truth, form = truth.xreplace(self.starred(face)), truth.xreplace(point)
        printed = self.slipped(self.rng.choice([sp.together, sp.expand_mul])(form))
        keys = {"entry": [i + 1, j + 1], "printed": show(printed)}
        return self.formula("jacobian", face, [(printed, truth)], face is None, **keys)

    def equilibrium(self):
        face = self.face()
        if not face or not self.solved.get(face):
            return None
        x = self.rng.choice(face)
        printed = self.slipped(self.rng.choice(self.solved[face])[x])
        keys = {"state": str(x), "printed": show(printed)}
        return self.formula("equilibrium", face, [(printed, star(x))], **keys)

    def polynomial(self):
        face = self.face()
        if face not in self.polynomials:
            return None
        x, cs = self.polynomials[face].gen, self.polynomials[face].all_coeffs()
        k = self.rng.randrange(1, len(cs))
        cs[k] = self.slipped(cs[k])
        total = sum(c * star(x) ** n for n, c in enumerate(reversed(cs)))
        keys = {"variable": str(x), "printed": [show(c) for c in cs]}
        return self.formula("polynomial", face, [(total, sp.S.Zero)], **keys)

    def _characteristic(self, point, rows=None):
        """The coefficients, from the highest power; `rows` picks a block."""
        jacobian = self.system.jacobian
        block = jacobian if rows is None else jacobian.extract(rows, rows)
        names = sp.Matrix(*block.shape, lambda i, j: sp.Dummy())
        entries = dict(zip(names, block.xreplace(point)))
        return [c.xreplace(entries) for c in names.charpoly(_Z).all_coeffs()]

    def charpoly(self):
        (face, point), size = self.place(), len(self.system.states)
        rows = None if self.chance(0.7) else self.rng.sample(range(size), max(1, size - 1))
        cs = self._characteristic(point, rows)
        k = self.rng.randrange(1, len(cs))
        cs[k] = self.slipped(cs[k])
        remainder = self._characteristic(self.starred(face))
        while len(remainder) >= len(cs):
            lead, *lower = remainder
            remainder = [a - lead * b for a, b in zip(lower, [*cs[1:], *[0] * size])]
        keys = {"variable": str(_Z), "printed": [show(c) for c in cs]}
        return self.formula("charpoly", face, [(c, sp.S.Zero) for c in remainder], **keys)

    def eigenvalue(self):
        face, point = self.place()
        jacobian = self.system.jacobian.xreplace(point)
        printed = self.rng.choice(list(jacobian.diagonal()))
        if jacobian.rows == 2 and jacobian[0, 1] * jacobian[1, 0] != 0 and self.chance(0.7):
            (a, b), (c, d) = jacobian.tolist()
            printed = (a + d + self.rng.choice([1, -1]) * sp.sqrt((a - d) ** 2 + 4 * b * c)) / 2
        printed = self.slipped(printed, 0.3)
        cs = self._characteristic(self.starred(face))
        total = sum(c * printed**n for n, c in enumerate(reversed(cs)))
        return self.formula("eigenvalue", face, [(total, sp.S.Zero)], printed=show(printed))

    def identity(self):
        face, point = self.place()
        system, rest = self.system, self.starred(face)
        x, y = (self.rng.choice(system.states) for _ in "xy")
        left = (x * y + self.rng.choice(list(system.jacobian))).xreplace(rest)
        right = left.xreplace({star(s): point[s] for s in face}) + system.rates[x].xreplace(rest)
        right = self.slipped(right)
        printed = f"{show(left)} = {show(right)}"
        return self.formula("identity", face, [(left, right)], printed=printed)

    def r0(self):
        system = self.system
        if system.r0 is None:
            return None
        printed = self.slipped(self.rng.choice([sp.factor, sp.expand])(system.r0), 0.5)
        keys = {"infected": _texts(system.infected), "printed": show(printed)}
        return self.formula("r0", None, [(printed, system.r0)], **keys)

    def derivative(self):
        system, rng = self.system, self.rng
        face = self.face() if self.solved and self.chance(0.7) else None
        rest, function = self.starred(face or ()), sp.S.Zero
        for x in system.states:
            shapes = [x, x, x**2] if face is None else [(x - rest[x]) ** 2]
            if face is not None and x not in system.real:
                shapes += 5 * [x - rest[x] - rest[x] * sp.log(x / rest[x]) if x in face else x]
            function += rng.choice([1, 1, 1, 1, 2, *system.parameters[:1]]) * rng.choice(shapes)
        if face is None and self.chance(0.3):
            function *= rng.choice([sp.exp(TIME), 1 + TIME])
        truth = system.along(function)
        if self.chance(0.4):
            frozen = truth - function.diff(TIME) if self.chance(0.3) else truth
            printed = self.slipped(sp.expand_mul(frozen))
            keys = {"function": show(function), "printed": show(printed)}
            return self.formula("derivative", face, [(printed, truth)], True, **keys)
        sign, printed, given = (
            rng.choice(["<=", "<=", "<", "<", ">="]),
            sp.S.Zero,
            self.hypotheses(),
        )
        if face is None or self.chance(0.3):
            terms = sp.Add.make_args(sp.expand(truth))
            kept = [t for t in terms if not t.could_extract_minus_sign() or self.chance(0.5)]
            printed = self.slipped(sp.Add(*kept), 0.2)
        goals = (Relation(truth, sign, printed),)
        part = Pointwise(system, self.meant(given), goals, face, False, "=" not in sign, True)
        keys = {"function": show(function), "relation": sign, "printed": show(printed)}
        return self.claim("derivative", [part], face, given, **keys)

    # Conditions

    def logic(self, forward, backward):
        logic = self.rng.choice(["if", "if", "iff", "only if"])
        return logic, {"if": [forward], "only if": [backward], "iff": [forward, backward]}[logic]

    def inequality(self):
        rng, given, face, branch = self.rng, self.hypotheses(), None, []
        printed = self.inequality_of()
        if self.solved and self.chance(0.6):
            face = self.face()
            x, branch = rng.choice(self.system.states), self.branch(face)
            left = rng.choice([x, x, self.system.jacobian.trace()]).xreplace(self.starred(face))
            right = rng.choice(self.levels(x)) if left == star(x) else sp.S.Zero
            printed = Relation(left, rng.choice(["<", "<=", "<", ">", ">="]), right)
        elif given and self.chance(0.7):
            factor = rng.choice([1, 2, *self.system.parameters])
            left, right = given[0].left * factor, self.slipped(given[0].right * factor, 0.3)
            printed = Relation(left, rng.choice(list(_FLIPPED)), right)
        if not _is_defined(printed.gap):
            return None
        forward, backward = (
            Pointwise(self.system, self.meant([*branch, *a]), self.meant(b), face)
            for a, b in ((given, [printed]), ([printed], given))
        )
        logic, parts = self.logic(forward, backward) if given else ("if", [forward])
        keys = {"printed": str(printed), "logic": logic, "branch": _texts(branch)}
        return self.claim("inequality", parts, face, given, **keys)

    def levels(self, x):
        """Formulas that a state might be compared with."""
        levels = [p[x] for face in self.solved for p in self._rational_points(face) if p[x] != 0]
        return [*levels, *levels, self.rng.choice([*self.system.parameters, sp.S.One])]

    def feasibility(self, face):
        """Formulas that are positive if the equilibrium exists, or that might be thought so."""
        formulas = [point[x] for point in self._rational_points(face)[:1] for x in face]
        if face in self.polynomials and self.polynomials[face].degree() > 1:
            formulas.append(self.polynomials[face].discriminant())
        return self._signs(formulas)

    def _signs(self, formulas):
        products = (sp.Mul(*sp.fraction(sp.factor(f))) for f in formulas if self._factors([f]))
        return list(dict.fromkeys(p for p in products if sp.count_ops(p) < 30))

    def existence(self):
        face = self.face()
        printed = [self.inequality_of(f) for f in self.feasibility(face)] or [self.inequality_of()]
        system, branch, is_unique = self.system, self.branch(face), self.chance(0.4)
        forward = meanings.Existence(system, self.meant(printed), tuple(branch), face, is_unique)
        backward = Pointwise(system, tuple(branch), self.meant(printed), face)
        logic, parts = self.logic(forward, backward)
        keys = {"printed": _texts(printed), "logic": logic, "unique": is_unique}
        return self.claim("existence", parts, face, branch=_texts(branch), **keys)

    def hurwitz(self):
        rng, degree = self.rng, self.rng.choice([2, 3, 3, 4])
        A, B, C, D, F = sp.symbols("A_1:6")
        names = [A, B, C, D][:degree]
        conditions = {2: [A, B], 3: [A, C, A * B - C], 4: [A, C, D, A * B * C - C**2 - A**2 * D]}
        printed = [_sides(f, ">") for f in conditions[degree]]
        k, slip = rng.randrange(len(printed)), rng.randrange(7)
        if slip == 0:
            del printed[k]
        elif slip == 1:
            printed[k] = printed[k]._replace(sign=">=")
        elif slip == 2:
            printed[k] = Relation(rng.choice(names), ">", rng.choice([sp.S.Zero, sp.S.One]))
        elif slip == 3:
            printed.append(Relation(B, ">"))
        cs = (rng.choice([sp.S.One] * 5 + [F, sp.Integer(2)]), *names)
        names, polynomial = ordered(sp.Tuple(*cs).free_symbols), sp.Poly(cs, _Z).as_expr()
        # The coefficients are any real numbers, and owe nothing to the model.
        free = System({_Z: polynomial}, real=(_Z, *names))
        stable, has_degree = (StableRoots(cs),), Relation(cs[0], "!=")
        forward = Pointwise(free, (has_degree, *printed), stable)
        logic, parts = self.logic(forward, Pointwise(free, stable, tuple(printed)))
        table = {"kind": "hurwitz", "polynomial": show(polynomial), "variable": str(_Z)}
        table |= {"coefficients": _texts(names), "printed": _texts(printed), "logic": logic}
        return Claim(table, parts, edges=tuple(conditions[degree]))

    # Theorems

    def region(self):
        if self.chance(0.8):
            return []
        x = self.rng.choice(self.system.states)
        return [Relation(x, self.rng.choice(list(_FLIPPED)), self.rng.choice(self.levels(x)))]

    def stability(self):
        system, face = self.system, self.face()
        printed = self.rng.choice(["stable", "stable", "unstable", *["globally-stable"] * 2])
        given, branch, region = self.hypotheses(), self.branch(face), []
        if (points := self._rational_points(face)) and self.chance(0.5):
            jacobian = system.reduced_jacobian.xreplace(self.rng.choice(points))
            sign = 1 if printed == "unstable" else -1
            given = [self.condition(f) for f in self._signs(sign * jacobian.diagonal())]
        hypotheses = self.meant([*given, *branch])
        if printed == "globally-stable":
            region = self.region()
            part = meanings.GlobalStability(system, hypotheses, (), face, tuple(region))
        else:
            part = meanings.LocalStability(system, hypotheses, (), face, printed == "stable")
        keys = {"printed": printed, "branch": _texts(branch), "region": _texts(region)}
        return self.claim("stability", [part], face, given, **keys)

    def theorem(self):
        system, given = self.system, self.hypotheses()
        kinds = {"bounded": meanings.Boundedness}
        if not system.real:
            kinds |= {"positive": meanings.Positivity, "permanent": meanings.Permanence}
        if len(system.states) > 1:
            kinds["no-cycles"] = meanings.NoCycles
        printed = self.rng.choice(list(kinds)) if system.is_autonomous else "positive"
        part = kinds[printed](system, self.meant(given))
        region = self.region() if printed in ("bounded", "permanent") else []
        part.region = tuple(region)
        return self.claim("theorem", [part], None, given, printed=printed, region=_texts(region))

    def bound(self):
        rng, given, region = self.rng, self.hypotheses(), self.region()
        x, sign = rng.choice(self.system.states), rng.choice(["<=", "<=", "<=", "<", ">=", ">"])
        left = sum(self.system.states) if self.chance(0.2) else x
        goal = Relation(left, sign, self.slipped(rng.choice(self.levels(x)), 0.2))
        printed = ("\\limsup " if "<" in sign else "\\liminf ") + f"({left}) {sign} {goal.right}"
        part = meanings.LimitBound(self.system, self.meant(given), (goal,), None, tuple(region))
        return self.claim("bound", [part], None, given, printed=printed, region=_texts(region))


FORMULAS = ["jacobian", "equilibrium", "polynomial", "charpoly", "eigenvalue", "identity", "r0"]
ARGUMENTS = ["derivative", "inequality", "existence", "stability", "theorem", "bound"]
KINDS = [*FORMULAS, "hurwitz", *ARGUMENTS]


def claims_on(system, rng):
    author = Author(system, rng)
    kinds = [*KINDS, *ARGUMENTS, "stability"]
    if not system.is_autonomous:
        kinds = ["jacobian", "derivative", "theorem"] * 2
    return [claim for kind in kinds if (claim := getattr(author, kind)())]
