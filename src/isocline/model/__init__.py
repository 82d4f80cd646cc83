"""The declaration of a model: equations, values and assumptions."""

from isocline.model.declaration import Control, Model

__all__ = ["Control", "Model"]
