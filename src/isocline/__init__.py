"""Derive, check and simulate the mathematics of papers on ODE models."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from isocline.claims.check import check
    from isocline.errors import InputError
    from isocline.model import Control, Model
    from isocline.names import star
    from isocline.numeric.bifurcations import bifurcations
    from isocline.numeric.ensemble import ensemble
    from isocline.numeric.equilibria import equilibria
    from isocline.numeric.optimize import optimize
    from isocline.numeric.simulate import simulate
    from isocline.numeric.sweep import sweep
    from isocline.proofs.certificates import verify_certificates
    from isocline.proofs.prove import prove
    from isocline.read.load import load
    from isocline.symbolic.derive import derive
    from isocline.symbolic.reproduction import r0
    from isocline.writeup.outputs import generate, plot, report

__version__ = "0.1.0"
__all__ = [
    "Control",
    "InputError",
    "Model",
    "bifurcations",
    "check",
    "derive",
    "ensemble",
    "equilibria",
    "generate",
    "load",
    "optimize",
    "plot",
    "prove",
    "r0",
    "report",
    "simulate",
    "star",
    "sweep",
    "verify_certificates",
]

# Imported on first use, so that `isocline --help` and the generated modules need no SymPy.
_HOMES = {
    "claims.check": ["check"],
    "errors": ["InputError"],
    "model": ["Control", "Model"],
    "names": ["star"],
    "numeric.bifurcations": ["bifurcations"],
    "numeric.ensemble": ["ensemble"],
    "numeric.equilibria": ["equilibria"],
    "numeric.optimize": ["optimize"],
    "numeric.simulate": ["simulate"],
    "numeric.sweep": ["sweep"],
    "proofs.certificates": ["verify_certificates"],
    "proofs.prove": ["prove"],
    "read.load": ["load"],
    "symbolic.derive": ["derive"],
    "symbolic.reproduction": ["r0"],
    "writeup.outputs": ["generate", "plot", "report"],
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            globals()[name] = getattr(import_module(f"isocline.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module 'isocline' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
