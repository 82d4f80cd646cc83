"""Published XPPAUT and SBML files, against the results of other programs."""

import csv
import json

import libsbml
import numpy as np
import pytest
import sympy as sp
from conftest import CASES, needs_cases

import isocline
from isocline import InputError


@needs_cases
def test_reference_trajectories():
    for name, case in json.loads((CASES / "trajectories.json").read_text()).items():
        final = isocline.simulate(isocline.load(CASES / name), case["until"], points=2).final
        assert final == pytest.approx(case["final"], rel=1e-6, abs=1e-12), name
    for path in (CASES / "xpp").glob("refuse_*"):
        with pytest.raises(InputError, match=r"delay|Markov"):
            isocline.load(path)


@needs_cases
@pytest.mark.parametrize(
    "folder", sorted((CASES / "sbml-suite").glob("0*")), ids=lambda folder: folder.name
)
def test_sbml_suite(folder):
    lines = next(folder.glob("*settings.txt")).read_text().splitlines()
    settings = {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}
    source = next(folder.glob("*.xml"))
    model, document = isocline.load(source), libsbml.readSBML(str(source))
    run = isocline.simulate(model, float(settings["duration"]), points=int(settings["steps"]) + 1)

    def series(name):
        if name in map(str, (*model.states, *model.outputs)):
            return run[name]
        return float(model.values[sp.Symbol(name)])

    def in_units_of_suite(name):
        species = document.getModel().getSpecies(name)
        wants_amount = name in settings["amount"].replace(" ", "").split(",")
        if species is None or wants_amount == species.getHasOnlySubstanceUnits():
            return series(name)
        compartment = document.getModel().getCompartment(species.getCompartment())
        if not compartment.getSpatialDimensions():
            return series(name)
        if wants_amount:
            return series(name) * series(compartment.getId())
        return series(name) / series(compartment.getId())

    header, *rows = csv.reader(next(folder.glob("*results.csv")).read_text().splitlines())
    columns = np.array([row for row in rows if row], float).T
    tolerances = float(settings["relative"]), float(settings["absolute"])
    for name, expected in zip(header[1:], columns[1:]):  # the first is time
        assert np.allclose(in_units_of_suite(name.strip()), expected, *tolerances), name
