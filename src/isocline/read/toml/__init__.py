"""A TOML file -> Model."""
