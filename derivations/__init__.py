"""The bundled models: one folder each, with its declaration and what its paper prints."""
