"""`check`: a file of claims -> a verdict on each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from isocline.budget import RAISE_IT, OverBudget, limit, progress
from isocline.claims import (
    conditions,
    control,
    formulas,
    polynomials,
    theorems,
)
from isocline.claims.claim import Claim, Finding, Kind
from isocline.claims.kinds import (
    converges,
    eigenvalues,
    number,
    optimum,
    point,
    stable_range,
    threshold,
)
from isocline.claims.notation import Notation
from isocline.display import Displayed
from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.read.load import load, locate
from isocline.read.tables import Table
from isocline.read.toml import macros_of

KINDS: dict[str, Kind] = {
    name: kind
    for module in (
        formulas,
        polynomials,
        conditions,
        number,
        point,
        eigenvalues,
        converges,
        threshold,
        stable_range,
        theorems,
        control,
        optimum,
    )
    for name, kind in module.KINDS.items()
}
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


@dataclass(frozen=True)
class Review(Displayed, Sequence[Verdict]):
    model: Model
    source: str
    claims: tuple[Verdict, ...]

    @property
    def passed(self) -> bool:
        return all(claim.verdict == "correct" for claim in self.claims)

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


class _Reader:
    def __init__(self, file: Table, model: Model) -> None:
        self.file, self.model = file, model
        base = Claim(file, model, Notation.of(model, macros_of(file)))
        self._base = base.with_names(base.new_symbols("symbols")).notation.defining(
            file.table("define")
        )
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
        notation = notation.with_names([*symbols, *variables]).defining(table.table("define"))
        return KINDS[name].judge(replace(claim, notation=notation))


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
    except (OverBudget, RecursionError):
        return Finding("undecided", (f"It is too large to decide within the budget. {RAISE_IT}",))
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
) -> Review:
    """Judge the claims in a TOML file, or those of a bundled paper. `budget` is the seconds for
    each.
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
    return Review(model, str(source), tuple(found))
