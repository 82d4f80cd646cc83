"""`isocline verify`. It stands apart from the other commands, so that it imports no SymPy."""

import json
from argparse import Namespace

from isocline.proofs.certificates import verify_certificates
from isocline.verify.wording import report


def run(arguments: Namespace) -> int:
    verification = verify_certificates(arguments.file)
    if arguments.json:
        results = [
            {
                "label": each.label,
                "verdict": each.verdict,
                "holds": each.holds,
                "reason": each.reason,
                "statement": report(each._result.statement),
            }
            for each in verification
        ]
        print(json.dumps({"passed": verification.passed, "results": results}))
    else:
        print(verification)
    return int(not verification.passed)
