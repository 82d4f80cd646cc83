"""Results -> one document structure -> terminal text, LaTeX, HTML and Markdown; and plots."""
