"""`check`: a file of claims -> a verdict on each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from isocline import files
from isocline.budget import OverBudget, limit, progress
from isocline.claims.facts.general import Damaged, NotStatable, Outcome, Quoted
from isocline.claims.finding import Finding, Verdict, undecided
from isocline.claims.paper import Paper, kind_of
from isocline.claims.review import JudgedClaim, Review
from isocline.errors import InputError, Unsupported, choices
from isocline.model.declaration import Values
from isocline.read.load import load, locate
from isocline.read.toml.tables import Table
from isocline.verify.files import Result, dumps
from isocline.verify.refusal import Refused, TooLarge

_SECONDS_EACH = 30.0  # half the usual budget, since a paper has some hundred claims
_MOST_SUGGESTED = 30  # labels; a longer list would bury the message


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
    """Judge the claims in a TOML file, or those of a bundled paper.

    `only` keeps the claims whose labels hold one of these texts. `budget` is the seconds for each.
    `certificates` is a JSON file to write those of the verified verdicts to.
    """
    path = claims_file(source)
    model = load(path or source).at(values, initial, scenario)
    if path is None:
        raise InputError(
            "there are no claims to check",
            "Add [[claim]] tables to a TOML file; `isocline new` writes an example.",
            source,
        )
    paper = Paper(Table.open(path), model)
    tables = paper.file.tables("claim")
    labels = [str(table.data.get("label", f"claim {k}")) for k, table in enumerate(tables, 1)]
    _require_labels(only, labels, path)

    claims = []
    for done, (label, table) in enumerate(zip(labels, tables)):
        progress("checking claims", done, len(tables))
        if only and not any(text in label for text in only):
            continue
        finding = _finding(paper, table, budget or _SECONDS_EACH)
        kind, note = str(table.data.get("kind", "")), str(table.data.get("note", ""))
        claims.append(JudgedClaim(label, kind, table.line(), note, finding))

    if certificates is not None:
        files.write(Path(certificates), dumps(list(_certified(claims))))
    return Review(model, str(source), tuple(claims))


def claims_file(source: str | PathLike[str]) -> Path | None:
    """The file that holds the claims on a model, if it has one."""
    path = locate(source)
    if not Path(source).is_file():  # a bundled model has its claims beside it
        path = path.with_name("claims.toml")
    if path.suffix.lower() != ".toml" or not path.is_file():
        return None
    if not Table.open(path).tables("claim"):
        return None
    return path


def _require_labels(only: Sequence[str], labels: Sequence[str], path: Path) -> None:
    for text in only:
        if not any(text in label for label in labels):
            mend = choices(text, labels[:_MOST_SUGGESTED])
            raise InputError(f"no label holds {text}", mend, path)


def _finding(paper: Paper, table: Table, seconds: float) -> Finding:
    """Each failure becomes a finding, so that one claim does not stop the others."""
    try:
        with table.at(), limit(seconds):
            if "damaged" in table:
                return replace(undecided(Damaged(table.get("damaged", str))), is_damaged=True)
            kind = kind_of(table)
            return kind.judge(paper.claim(table, kind))
    except InputError as error:
        return _unreadable(error)
    except ZeroDivisionError:
        cause = "the formula divides by something that is always zero"
        return _unreadable(table.error("printed", cause))
    except Unsupported as error:
        return undecided(Quoted(str(error)))
    except (OverBudget, RecursionError, TooLarge):
        return undecided(Outcome.TOO_LARGE)
    except Refused as error:
        return undecided(NotStatable(str(error)))


def _unreadable(error: InputError) -> Finding:
    return Finding(Verdict.UNREADABLE, summary=(Quoted(str(error)),))


def _certified(claims: Sequence[JudgedClaim]) -> Iterator[Result]:
    for claim in claims:
        for decision in claim.finding.decisions:
            if decision.certificate is not None:
                yield Result(claim.label, claim.verdict, decision.statement, decision.certificate)
