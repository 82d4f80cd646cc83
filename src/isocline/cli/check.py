"""`isocline check`: judge the formulas that a paper prints."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

import isocline
from isocline.cli import options, output
from isocline.cli.options import Commands, Parser
from isocline.cli.output import Exit, fields

if TYPE_CHECKING:
    from isocline.claims.finding import Finding
    from isocline.claims.review import JudgedClaim, Review

_EXAMPLES = [
    "isocline check rhiati2025 --only '(4)'",
    "isocline check claims.toml --out review.tex",
]


def declare(commands: Commands) -> Parser:
    parser = options.command(commands, "check", "judge the formulas that a paper prints", _EXAMPLES)
    options.add_model(parser, "FILE")
    options.add_repeated(parser, "--only", "LABEL", "the claims whose labels hold this text")
    parser.add_argument(
        "--out", metavar="F.tex", help="also write the verdicts as .tex, .pdf or .html"
    )
    options.add_certificates(parser)
    return parser


def _data(claim: JudgedClaim, review: Review) -> dict[str, object]:
    from isocline.writeup.describe.claims.general import paragraph
    from isocline.writeup.formats.text import plain
    from isocline.writeup.math.plain import Plain

    finding, printer = claim.finding, Plain(review.model.states)
    data = fields(claim, "label", "verdict", "kind", "line", "note")
    data["summary"] = plain(paragraph(finding.summary)).strip()
    if finding.standing is not None:
        data["standing"] = finding.standing
    data |= _details(finding)
    for side, rows in (("given", finding.given), ("read", finding.read), ("right", finding.right)):
        data[side] = [plain((printer.row(row),)) for row in rows]
    return data


def _details(finding: Finding) -> dict[str, object]:
    """The keys that only some findings have."""
    from isocline.claims.finding import Slip

    flags = {
        "damaged": finding.is_damaged,
        "vacuous": finding.is_vacuous,
        "one_branch": finding.is_one_branch,
        "basin": finding.is_basin,
    }
    errors = {
        "slip": finding.slip,
        "positive_factor": finding.positive_factor,
        "degree": finding.degree,
        "wrong_powers": finding.wrong_powers,
    }
    # The order of the keys is released: the witness precedes a formula's slip, and else is last.
    if finding.slip in (None, Slip.MISSING_DETERMINANT, Slip.NOT_NECESSARY):
        values = {**errors, "witness": finding.witness}
    else:
        values = {"witness": finding.witness, **errors}
    details: dict[str, object] = {key: True for key, is_set in flags.items() if is_set}
    return details | {key: value for key, value in values.items() if value is not None}


def run(arguments: Namespace) -> Exit:
    options.require_document(arguments.out)
    review = isocline.check(
        arguments.model,
        options.values(arguments),
        initial=options.initial(arguments),
        scenario=arguments.scenario,
        only=arguments.only,
        budget=arguments.budget,
        certificates=arguments.certificates,
    )
    if arguments.out:
        isocline.report(review, arguments.out)
    output.show(arguments, review, {"claims": [_data(claim, review) for claim in review]})
    if review.passed:
        return Exit.DONE
    return Exit.FAILS
