"""`check`: a file of claims -> a verdict on each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

import sympy as sp

from isocline import files
from isocline.budget import RAISE_IT, OverBudget, limit, progress
from isocline.claims.claim import Claim, Finding
from isocline.claims.kinds import KINDS
from isocline.claims.notation import Notation
from isocline.display import Displayed
from isocline.errors import InputError, Unsupported, choices
from isocline.model import Model
from isocline.model.declaration import R0, Values
from isocline.names import key
from isocline.read.load import load, locate
from isocline.read.toml.model import macros_of
from isocline.read.toml.tables import Table
from isocline.symbolic.reproduction import guess_infected
from isocline.verify.files import Result, dumps
from isocline.verify.refusal import Refused, TooLarge

_COMMON = ("label", "kind", "printed", "define", "notation", "symbols", "damaged", "note")
_SECONDS_EACH = 30.0


@dataclass(frozen=True)
class Verdict:
    label: str
    kind: str
    line: int | None
    note: str
    finding: Finding

    @property
    def verdict(self) -> str:
        """correct, wrong, undecided or unreadable."""
        return self.finding.verdict

    @property
    def standing(self) -> str | None:
        """verified, exact or numerical; None if the claim is not decided."""
        return self.finding.standing


@dataclass(frozen=True)
class Review(Displayed, Sequence[Verdict]):
    model: Model
    source: str
    claims: tuple[Verdict, ...]

    @property
    def passed(self) -> bool:
        return all(claim.verdict == "correct" for claim in self.claims)

    def _results(self) -> list[Result]:
        return [
            Result(claim.label, claim.verdict, decision.statement, decision.certificate)
            for claim in self.claims
            for decision in claim.finding.decisions
            if decision.certificate is not None
        ]

    def __getitem__(self, index: Any) -> Any:
        return self.claims[index]

    def __len__(self) -> int:
        return len(self.claims)

    def __iter__(self) -> Iterator[Verdict]:
        return iter(self.claims)


def claims_file(source: str | PathLike[str]) -> Path | None:
    """The file that holds the claims on a model, if it has one."""
    path = locate(source)
    path = path if Path(source).is_file() else path.with_name("claims.toml")  # a bundled model's
    return (
        path
        if path.suffix.lower() == ".toml" and path.is_file() and Table.open(path).tables("claim")
        else None
    )


def _reproduction_number(file: Table, base: Claim) -> list[sp.Symbol]:
    """R_0, if the model has infected states and the paper gives the name no meaning of its own."""
    groups = file.table("notation")
    tables = [file.table("define"), *(groups.table(group) for group in groups)]
    is_defined = any(key(name) == key(R0) for table in tables for name in table)
    if is_defined or base.notation.scope.lookup(R0.name) is not None:
        return []
    return [R0] if guess_infected(base.model) else []


class _Reader:
    def __init__(self, file: Table, model: Model) -> None:
        self.file, self.model = file, model
        base = Claim(file, model, Notation.of(model, macros_of(file)))
        self._symbols = tuple(base.new_symbols("symbols"))
        base = base.with_names([*_reproduction_number(file, base), *self._symbols])
        self._base = base.notation.defining(file.table("define"))
        self._notation = cache(self._in_groups)

    def _in_groups(self, symbols: tuple[Any, ...], groups: tuple[str, ...]) -> Notation:
        if not groups:
            return self._base.with_names(symbols)
        tables = self.file.table("notation")
        if groups[-1] not in tables:
            raise InputError(
                f"there is no table [notation.{groups[-1]}]", choices(groups[-1], tables)
            )
        return self._notation(symbols, groups[:-1]).defining(tables.table(groups[-1]))

    def judge(self, table: Table) -> Finding:
        name = table.get("kind", str)
        if name not in KINDS:
            raise table.error("kind", f"{name} is not a kind of claim", choices(name, KINDS))
        table.allow((*_COMMON, *KINDS[name].fields))
        claim = Claim(table, self.model, self._base)
        symbols = tuple(claim.new_symbols("symbols"))
        with table.at("notation"):
            notation = self._notation(symbols, tuple(table.texts("notation")))
        variables = claim.new_symbols("variable") if name == "charpoly" else []
        notation = notation.with_names([*symbols, *variables])
        notation = notation.at_equilibrium(self.model, claim.present).defining(
            table.table("define")
        )
        own = tuple(dict.fromkeys([*self._symbols, *symbols]))
        return KINDS[name].judge(replace(claim, notation=notation, symbols=own))


def _finding(reader: _Reader, table: Table, budget: float | None) -> Finding:
    try:
        with table.at(), limit(budget or _SECONDS_EACH):
            if "damaged" in table:
                return Finding(
                    "undecided",
                    (
                        "Not judged, because the copy of the paper is damaged here: "
                        f"{table.get('damaged', str)}",
                    ),
                    data={"damaged": True},
                )
            return reader.judge(table)
    except InputError as error:
        return Finding("unreadable", (str(error),))
    except Unsupported as error:
        return Finding("undecided", (str(error),))
    except (OverBudget, RecursionError, TooLarge):
        return Finding("undecided", (f"It is too large to decide within the budget. {RAISE_IT}",))
    except Refused as error:
        return Finding("undecided", (f"The checker cannot take the statement: {error}.",))
    except ZeroDivisionError:
        return Finding(
            "unreadable",
            (str(table.error("printed", "the formula divides by something that is always zero")),),
        )


def check(
    source: str | PathLike[str],
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    only: Sequence[str] = (),
    budget: float | None = None,
    certificates: str | PathLike[str] | None = None,
) -> Review:
    """Judge the claims in a TOML file, or those of a bundled paper. `budget` is the seconds for
    each. `certificates` is a JSON file to write those of the verified verdicts to.
    """
    path = claims_file(source)
    model = load(path or source).at(values, initial, scenario)
    if path is None:
        raise InputError(
            "there are no claims to check",
            "Add [[claim]] tables to a TOML file; `isocline new` writes an example.",
            source,
        )
    file = Table.open(path)
    reader = _Reader(file, model)
    tables: Mapping[int, Table] = dict(enumerate(file.tables("claim"), 1))
    labels = {k: str(table.data.get("label", f"claim {k}")) for k, table in tables.items()}
    for label in only:
        if not any(label in known for known in labels.values()):
            raise InputError(
                f"no label holds {label}", choices(label, list(labels.values())[:30]), path
            )
    found = []
    for k, table in tables.items():
        progress("checking claims", k - 1, len(tables))
        if not only or any(label in labels[k] for label in only):
            found.append(
                Verdict(
                    labels[k],
                    str(table.data.get("kind", "")),
                    table.line(),
                    str(table.data.get("note", "")),
                    _finding(reader, table, budget),
                )
            )
    review = Review(model, str(source), tuple(found))
    if certificates is not None:
        files.write(Path(certificates), dumps(review._results()))
    return review
