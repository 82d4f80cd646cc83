"""Lyapunov functions: for global stability, for what follows from it, and as first integrals."""

from isocline.proofs.methods.lyapunov.functions import by_attraction, by_first_integral, by_lyapunov

__all__ = ["by_attraction", "by_first_integral", "by_lyapunov"]
