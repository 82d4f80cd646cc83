"""An SBML file -> libSBML's document, if it is valid and its model is a system of ODEs."""

import re
from collections.abc import Iterator
from pathlib import Path

import libsbml

from isocline.errors import InputError, located
from isocline.files import read_text
from isocline.read.limits import not_an_ode

# Ten times the limit of other files: SBML is wordy, and most of it is often annotation.
_MAX_BYTES = 20_000_000
# libSBML reads by recursion in C++, where a stack that overflows ends the process.
_MAX_NESTING = 300

# These packages change what a model means. Others, such as layout, can be ignored.
_REFUSED_PACKAGES = ("comp", "fbc", "qual", "multi", "spatial", "distrib", "arrays")
# Published models often break SBML's other rules, on units for instance, and still run.
_SERIOUS_CATEGORIES = (libsbml.LIBSBML_CAT_XML, libsbml.LIBSBML_CAT_MATHML_CONSISTENCY)

_XML_DECLARATION = re.compile(r"^\s*<\?xml[^>]*\?>")
_TAG_OR_ENTITY = re.compile(
    r"""
      < (?P<closes>/?) [A-Za-z] [^<>]*? (?P<is_empty>/?) >
    | (?P<entity> <!ENTITY )    # entities that use one another can fill the memory
    """,
    re.VERBOSE,
)


def read_document(path: Path) -> libsbml.SBMLDocument:
    """The document owns its model, so it must be kept for as long as that is used."""
    # The text is Unicode by now, whatever its declaration says.
    text = _XML_DECLARATION.sub("", read_text(path, "cp1252", _MAX_BYTES))
    _refuse_unsafe_xml(text, path)
    document = libsbml.readSBMLFromString('<?xml version="1.0" encoding="UTF-8"?>' + text)
    _refuse_invalid(document, path)
    for element, what in _beyond_odes(document):
        with located(None, element.getLine()):
            raise not_an_ode(what)
    return document


def _refuse_unsafe_xml(text: str, path: Path) -> None:
    depth = 0
    for tag in _TAG_OR_ENTITY.finditer(text):
        if tag["closes"]:
            depth -= 1
        elif not tag["is_empty"]:
            depth += 1
        if tag["entity"] or depth > _MAX_NESTING:
            raise InputError(
                f"the XML declares entities, or nests deeper than the limit of {_MAX_NESTING}",
                "Export it again as plain SBML.",
                path,
                line=text.count("\n", 0, tag.start()) + 1,
            )


def _refuse_invalid(document: libsbml.SBMLDocument, path: Path) -> None:
    for k in range(document.getNumErrors()):
        error = document.getError(k)
        is_serious = error.isError() and error.getCategory() in _SERIOUS_CATEGORIES
        if error.isFatal() or is_serious:
            raise InputError(
                f"this is not valid SBML: {error.getShortMessage()}",
                "Export it again.",
                path,
                error.getLine(),
            )
    if document.getModel() is None:
        raise InputError("the file holds no SBML model", "Check that it is SBML.")


def _beyond_odes(document: libsbml.SBMLDocument) -> Iterator[tuple[libsbml.SBase, str]]:
    """Each element that an ODE cannot hold, and what it is."""
    model = document.getModel()
    for event in model.getListOfEvents():
        yield event, "an event"
    for rule in model.getListOfRules():
        if rule.isAlgebraic():
            yield rule, "an algebraic rule"
    for reaction in model.getListOfReactions():
        if reaction.isSetFast() and reaction.getFast():
            yield reaction, "a fast reaction"
    namespaces = document.getNamespaces()
    addresses = [namespaces.getURI(k) for k in range(namespaces.getLength())]
    for package in _REFUSED_PACKAGES:
        if any(f"/{package}/" in address for address in addresses):
            yield document, f"the SBML package {package}"
