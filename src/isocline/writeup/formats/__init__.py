"""A Document -> text, Markdown, LaTeX or HTML."""
