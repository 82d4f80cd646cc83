"""Runs the benchmarks: `python benchmarks/run.py [NAME...]`. Each prints its ratio to a peer."""

import importlib
import os
import platform
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # one core against one core
NAMES = (
    "derivation",
    "generated",
    "trajectory",
    "ensemble",
    "stiff",
    "compilation",
    "equilibria",
    "first_run",
    "scaling",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. Choose from: {', '.join(NAMES)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for name in sys.argv[1:] or NAMES:
        print(f"\n{name}")
        importlib.import_module(f"bench_{name}").main()
