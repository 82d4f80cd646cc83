"""Habits of writing that the grammar would accept, but not in their author's meaning."""

import re
from collections.abc import Sequence

import sympy as sp

from isocline.errors import InputError
from isocline.read.formula.layout import number_or_factor
from isocline.read.formula.scope import Scope
from isocline.read.formula.tokens import Lexeme, is_juxtaposed, partners

_LETTERS = {
    "NUMBER": "n",
    "SYMBOL": "s",
    "FUNCTION": "f",
    "RELATION": "=",
    "_FRACTION": "F",
    "_ROOT": "R",
    "_POWER": "^",
    "_COMMA": ",",
    "_LPAREN": "(",
    "_RPAREN": ")",
    "_LBRACKET": "[",
    "_RBRACKET": "]",
    "_LBRACE": "{",
    "_RBRACE": "}",
    "_LBAR": "<",
    "_RBAR": ">",
}


class _Habits:
    """Each is found by a pattern in `shape`, which has one character for each token."""

    def __init__(self, lexemes: Sequence[Lexeme], scope: Scope, text: str) -> None:
        self.lexemes, self.scope, self.text = lexemes, scope, text
        self.shape = "".join(_LETTERS.get(x.kind) or x.value for x in lexemes)

    def _shown(self, match: re.Match[str]) -> str:
        last = self.lexemes[match.end() - 1].at
        rest = re.compile(r"\\?[\w.]+|.").match(self.text, last)
        assert rest
        return self.text[self.lexemes[match.start()].at : rest.end()][:40]

    def _values(self, match: re.Match[str], kind: str) -> list[sp.Expr]:
        return [x.value for x in self.lexemes[match.start() : match.end()] if x.kind == kind]

    def derivative(self) -> None:
        """In a model with a death rate d, dx/dt would come out as x/t."""
        for match in re.finditer(
            r"F\{(s)(?:\^n|\^\{n\})?(?:s|\(.*?\))?\}\{(s)s(?:\^n|\^\{n\})?\}", self.shape
        ):
            if all(str(self.lexemes[match.start(k)].value).lstrip("_") == "d" for k in (1, 2)):
                raise InputError(
                    f"{self._shown(match)} is a derivative, which a formula cannot hold",
                    "Write out what it stands for.",
                )

    def decimal_comma(self) -> None:
        partner = partners(self.lexemes)
        for match in re.finditer(r"n,(?=n)", self.shape):
            k = match.end() - 1
            comma, digits = self.lexemes[k : k + 2]
            if comma.gap or digits.gap:
                continue
            around = [start for start, end in partner.items() if 0 < start < k < end]
            if around and self.lexemes[max(around) - 1].value in ("min", "max", "if"):
                continue
            if digits.value == 0 and re.match(r"0 ?[<>\\]", self.text[digits.at :]):  # a>0,0<b
                continue
            raise InputError(
                f"the comma in '{self.text[self.lexemes[k - 1].at : digits.at + 6]}' is ambiguous",
                "Write decimals with a point and thousands without a comma. In a list, put a "
                "space after it.",
            )

    def mixed_number(self) -> None:
        for match in re.finditer(r"(?<!\^)nF\{n\}\{n\}", self.shape):
            whole, top, bottom = self._values(match, "NUMBER")
            if all(n.is_Integer for n in (whole, top, bottom)) and top < bottom:
                raise InputError(
                    f"{self._shown(match)} is ambiguous: it can be a sum or a product",
                    "Put + or * before the fraction.",
                )

    def equation_number(self) -> None:
        """One that is set off by no more than a space."""
        last = re.search(r"(?<=[ns)\]}>])\(ns?\)$", self.shape)
        if last and "s" in self.shape[: last.start()] and self._values(last, "NUMBER")[0] >= 1:
            shown = self._shown(last)
            is_lettered = self.lexemes[last.start()].gap and re.search(r"\d[a-h] ?\)", shown)
            if is_lettered or "s" not in last[0]:
                raise number_or_factor(shown)
        first = re.match(r"\(n\)(?=[sfFR])", self.shape)
        if first and self.lexemes[3].gap and self.lexemes[1].value.is_Integer:
            raise number_or_factor(self._shown(first))

    def bare_argument(self) -> None:
        if match := re.search(r"fs(?:\^[ns])?/.", self.shape):
            raise InputError(
                f"it is ambiguous where the argument of {self.lexemes[match.start()].value} ends",
                "Put it in brackets.",
            )

    def bare_exponent(self) -> None:
        """x^1/2, e^-kt, e^rt and S^e."""
        for match in re.finditer(r"(?=.\^([-+]?)([ns])(.?))", self.shape):
            base, exponent = self.lexemes[match.start()], self.lexemes[match.start(2)]
            if exponent.value == sp.E and base.value in self.scope.states:
                raise InputError(
                    f"{base.value}^e is ambiguous: it can be a power or an equilibrium's value",
                    f"For the latter, write {base.value}^*.",
                )
            if not match[3]:
                continue
            following = self.lexemes[match.start(3)]
            is_root = exponent.value == 1 and following.value == "/" and not match[1]
            runs_on = is_juxtaposed(exponent, following) and not following.gap
            if is_root or (runs_on and match[3] == "s" and base.value == sp.E):
                raise InputError(
                    f"it is ambiguous where the exponent in '{self.text[base.at : base.at + 12]}' "
                    "ends",
                    "Put it in braces.",
                )

    def counted_powers(self) -> None:
        """After a_1 x^1, the x^0 of a_0 x^0 is a power and no equilibrium's value."""
        for match in re.finditer(r"s\^(?:n|\{n\})", self.shape):
            (name,), (exponent,) = self._values(match, "SYMBOL"), self._values(match, "NUMBER")
            if exponent == 1 and f"{name}^0" in self.text:
                raise InputError(
                    f"beside {name}^1, {name}^0 is ambiguous: it can be a power or a value at rest",
                    "Leave out the first and zeroth powers, or define both names.",
                )

    def raised_index(self) -> None:
        for match in re.finditer(r"s\^\{\(n\)\}", self.shape):
            if self._values(match, "NUMBER")[0].is_Integer:
                raise InputError(
                    f"{self._shown(match)} is ambiguous: an index, a derivative or a power",
                    "Write an index as a subscript, and a power without the brackets.",
                )

    def unraised_star(self) -> None:
        """S* - mu, copied from a page, is not S times -mu."""
        for match in re.finditer(r"s[*^][-+]", self.shape):
            name, mark, sign = self.lexemes[match.start() : match.end()]
            is_star = self.text[mark.at] == "*" and not mark.gap and sign.gap
            if is_star and name.value in self.scope.states:
                raise InputError(
                    f"{self._shown(match)} is ambiguous: the star can be a product's or an "
                    "equilibrium's",
                    f"Write {name.value}^*, or put the negative factor in brackets.",
                )


def refuse_misleading(lexemes: Sequence[Lexeme], scope: Scope, text: str) -> None:
    habits = _Habits(lexemes, scope, text)
    habits.derivative()
    habits.decimal_comma()
    habits.mixed_number()
    habits.equation_number()
    habits.bare_argument()
    habits.bare_exponent()
    habits.counted_powers()
    habits.raised_index()
    habits.unraised_star()
