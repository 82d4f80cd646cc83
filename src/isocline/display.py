"""How results show themselves, in a terminal and as mathematics in Jupyter."""

import importlib


class Displayed:
    """A result that `isocline.writeup` can describe."""

    def _render(self, form: str) -> str:
        # By name and on demand: every stage has results, and none may depend on the last stage.
        return str(importlib.import_module("isocline.writeup.describe").render(self, form))

    def __str__(self) -> str:
        return self._render("text")

    def _repr_markdown_(self) -> str:
        return self._render("markdown")

    def latex(self) -> str:
        """The result as a LaTeX document."""
        return self._render("latex")
