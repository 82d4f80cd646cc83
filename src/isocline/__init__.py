"""Derive, check and simulate the mathematics of papers on ODE models."""

from typing import TYPE_CHECKING, no_type_check

from isocline import display
from isocline.errors import InputError

if TYPE_CHECKING:
    from isocline.bifurcation.diagram import bifurcations
    from isocline.claims.check import check
    from isocline.control.optimize import optimize
    from isocline.model import Control, Model
    from isocline.names import star
    from isocline.proofs.certificates import verify_certificates
    from isocline.proofs.prove import prove
    from isocline.read.load import load
    from isocline.simulation.ensemble import ensemble
    from isocline.simulation.trajectory import simulate
    from isocline.steady_states.equilibria import equilibria
    from isocline.sweeps.driver import sweep
    from isocline.symbolic.derive import derive
    from isocline.symbolic.reproduction import r0
    from isocline.writeup.generating import generate
    from isocline.writeup.plotting import plot
    from isocline.writeup.reporting import report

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


@no_type_check
def __getattr__(name: str) -> object:
    """Imports on first use, so that `isocline --help` and the generated modules need no SymPy."""
    match name:
        case "Control" | "Model":
            import isocline.model as home
        case "bifurcations":
            import isocline.bifurcation.diagram as home
        case "check":
            import isocline.claims.check as home
        case "derive":
            import isocline.symbolic.derive as home
        case "ensemble":
            import isocline.simulation.ensemble as home
        case "equilibria":
            import isocline.steady_states.equilibria as home
        case "generate":
            import isocline.writeup.generating as home
        case "load":
            import isocline.read.load as home
        case "optimize":
            import isocline.control.optimize as home
        case "plot":
            import isocline.writeup.plotting as home
        case "prove":
            import isocline.proofs.prove as home
        case "r0":
            import isocline.symbolic.reproduction as home
        case "report":
            import isocline.writeup.reporting as home
        case "simulate":
            import isocline.simulation.trajectory as home
        case "star":
            import isocline.names as home
        case "sweep":
            import isocline.sweeps.driver as home
        case "verify_certificates":
            import isocline.proofs.certificates as home
        case _:
            raise AttributeError(f"module 'isocline' has no attribute {name!r}")
    globals()[name] = getattr(home, name)
    return globals()[name]


def __dir__() -> list[str]:
    return list(__all__)


def _render(shown: display.Displayed | display.Fact, medium: display.Medium) -> str:
    from isocline.writeup.rendering import render

    return render(shown, medium)


display.render_with(_render)
