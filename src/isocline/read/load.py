"""A path, or the name of a bundled model, -> Model."""

from importlib.resources import files
from os import PathLike
from pathlib import Path

from isocline.errors import InputError, choices, located
from isocline.model import Model

# A TOML file may change the model of another. A chain longer than this is taken for a circle.
_MAX_CHAIN = 8


def bundled() -> dict[str, Path]:
    """The declaration of each bundled model, by name."""
    folder = Path(str(files("isocline.derivations")))
    return {path.parent.name: path for path in sorted(folder.glob("*/model.py"))}


def locate(source: str | PathLike[str], beside: Path = Path()) -> Path:
    """The file at that path from the folder `beside`, or else the bundled model of that name."""
    name = str(source)
    path = beside / Path(source).expanduser()
    try:
        if path.is_file():
            return path
    except (OSError, ValueError):
        raise InputError(f"{name[:60]!r} is not a usable path") from None
    models = bundled()
    if name in models:
        return models[name]
    if path.suffix or path.is_dir():
        raise InputError(f"there is no file {path}", "Check the path.")
    raise InputError(f"there is no file or bundled model named {name}", choices(name, models))


def load(source: str | PathLike[str] | Model) -> Model:
    """The model in a .toml, .py, .ode or SBML file, or the bundled model of that name."""
    if isinstance(source, Model):
        return source
    model = _read(locate(source), links_left=_MAX_CHAIN)
    model._set(_source=str(source))  # for the commands that results suggest
    return model


def _read(path: Path, links_left: int) -> Model:
    # Each reader is imported when it is needed: a first run should not wait for the others.
    with located(path):
        match path.suffix.lower():
            case ".py":
                from isocline.read.python import read_python

                return read_python(path)
            case ".toml":
                return _read_toml(path, links_left)
            case ".ode":
                from isocline.read.xpp.model import read_xpp

                return read_xpp(path)
            case ".xml" | ".sbml":
                from isocline.read.sbml.model import read_sbml

                return read_sbml(path)
        raise InputError(
            "this is not a kind of file that Isocline reads", "Use .toml, .py, .ode, .xml or .sbml."
        )


def _read_toml(path: Path, links_left: int) -> Model:
    from isocline.read.toml.model import check_keys, read_model
    from isocline.read.toml.tables import Table

    file = Table.open(path)
    check_keys(file)
    if "model" not in file:
        # A file with equations of its own changes an empty model.
        return read_model(file, base=Model(path.stem, {}))
    with file.at("model"):
        if links_left == 0:
            raise InputError(
                "the files name one another as their model", "Give one of them [equations]."
            )
        base = _read(locate(file.get("model", str), path.parent), links_left - 1)
    return read_model(file, base)
