import argparse
import sys
import tempfile
from pathlib import Path

from .campaign import Campaign

parser = argparse.ArgumentParser("falsifier", description="Attack verdicts on random claims.")
parser.add_argument("--seeds", type=int, default=20, help="how many models")
parser.add_argument("--first-seed", type=int, default=0)
parser.add_argument("--budget", type=float, default=2, help="seconds for each claim")
parser.add_argument(
    "--undecided", action="store_true", help="also print the claims left open that seem true"
)
arguments = parser.parse_args()

campaign = Campaign(arguments.budget, arguments.undecided)
with tempfile.TemporaryDirectory() as folder:
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.seeds):
        print(f"seed {seed}", end="\r", file=sys.stderr)
        campaign.attack(seed, Path(folder))
print(campaign)
sys.exit(bool(campaign.faults))
