"""The one search for proofs of signs and identities: an Implication in, a Contradiction out."""

from isocline.proofs.implications.driver import QUICK, THOROUGH, Attempt, attempt

__all__ = ["QUICK", "THOROUGH", "Attempt", "attempt"]
