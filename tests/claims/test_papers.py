"""Verdicts on the bundled papers that an independent computation has reached too."""

import tomllib

import pytest
from conftest import ROOT

import isocline

PAPERS = sorted(path.parent.name for path in (ROOT / "derivations").glob("*/claims.toml"))


def findings(paper, *labels):
    return {c.label: c.finding for c in isocline.check(paper, only=labels)}


def verdicts(paper, *labels):
    return {label: finding.verdict for label, finding in findings(paper, *labels).items()}


def test_rhiatis_polynomials():
    by_label = findings("rhiati2025", "(4)", "(12)", "(19)", "(22)", "(local), characteristic")
    assert by_label["(4)"].wrong_powers == (1,)
    assert by_label["(12)"].wrong_powers == (1, 2, 3, 4)
    at_p3 = "Proof of 5.2.3 (local), characteristic equation"
    assert {by_label[label].slip for label in (at_p3, "(19)", "(22)")} == {"degree"}


def test_rhiatis_jacobian_has_one_wrong_entry():
    by_label = verdicts("rhiati2025", "Section 5.1, J")
    assert (
        by_label.pop("Section 5.1, J33") == "wrong" and list(by_label.values()) == ["correct"] * 24
    )


def test_one_of_rhiatis_theorems_stands():
    by_label = verdicts("rhiati2025", "Theorem")
    assert by_label.pop("Theorem 5.1.1") == "correct" and list(by_label.values()) == ["wrong"] * 10


def test_hasibuans_theorems_hold_but_one_bound_does_not():
    theorems = [f"Theorem {n}" for n in (2, 3, 4, 5, 6, 7, "A1", "A2")]
    by_label = verdicts("hasibuan2023", *theorems, "liminf E")
    assert {by_label[label] for label in theorems} == {"correct"}
    assert by_label["Proof of 2, liminf E"] == "wrong"


def test_lemnaouars_theorems():
    by_label = verdicts("lemnaouar2019", *(f"Theorem 3.{n}" for n in (1, 3, 6, 7)), "Figure 3")
    assert [by_label[f"Theorem 3.{n}"] for n in (1, 3, 6, 7)] == ["correct"] * 2 + ["wrong"] * 2
    assert by_label["Theorem 3.7, at the values of Figure 2"] == "wrong"
    assert by_label["Figure 3, converges to P4"] == "wrong"


@pytest.mark.parametrize(
    ("paper", "label"), [("kadhim2026", "Theorem 5.2"), ("toaha2022", "Theorem 3.1")]
)
def test_vacuous_theorems(paper, label):
    assert findings(paper, label)[label].is_vacuous


def test_a_threshold_that_is_only_a_change_of_basin():
    (finding,) = findings("kadhim2026", "threshold r = 0.92").values()
    assert finding.is_basin


@pytest.mark.slow
@pytest.mark.parametrize("paper", sorted(PAPERS, key=lambda paper: paper[0] not in "kl"))
def test_every_verdict_is_as_pinned_and_its_certificate_holds(paper, tmp_path):
    """A line of a pin is a verdict, its standing and a label. The budget is so large that the
    speed of the machine decides nothing.
    """
    review = isocline.check(paper, budget=120, certificates=tmp_path / "certificates.json")
    lines = [f"{claim.verdict}\t{claim.standing or '-'}\t{claim.label}" for claim in review]
    assert lines == (ROOT / "tests/claims/pinned" / f"{paper}.tsv").read_text("utf-8").splitlines()
    verification = isocline.verify_certificates(tmp_path / "certificates.json")
    assert verification.passed
    assert {(result.label, result.verdict) for result in verification} == {
        (claim.label, claim.verdict) for claim in review if claim.standing == "verified"
    }


@pytest.mark.parametrize("paper", PAPERS)
def test_labels_are_distinct(paper):
    claims = tomllib.loads((ROOT / "derivations" / paper / "claims.toml").read_text("utf-8"))[
        "claim"
    ]
    assert len({claim["label"] for claim in claims}) == len(claims) > 50
