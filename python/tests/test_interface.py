"""Python's interface is JavaScript's in snake_case. The tables here name every difference, with its reason."""

import dataclasses
import inspect
import re
from pathlib import Path
from typing import get_args, get_type_hints

import pytest
from typing_extensions import Unpack

import phasewright as pw
from phasewright import _types
from phasewright._calls import call
from phasewright._inputs import GQSP_CONVENTIONS
from phasewright._outputs import snake_case

ROOT = Path(__file__).parents[2]

EXPORTS_ONLY_IN_JAVASCRIPT = {
    "createSolver Solver": "the engine's process keeps a solver, and `close` ends it",
    "fft": "NumPy has one",
    "ComplexArray ComplexInput": "NumPy has complex arrays",
    "Outcome": "solve_many gives a result or an exception",
    "Backend Convention Method Phases Polynomial SeriesInput Target": "unions, which the signatures spell out",
    "BackendOptions SolveOptions VerifyOptions": "options are keywords",
}
EXPORTS_ONLY_IN_PYTHON = {
    "close": "ends the engine's process",
    "load save": "in JavaScript, phasewright/io works on bytes",
    "QrispAngles": "in JavaScript, angles carry their convention in a field",
    "PhasewrightWarning": "Python has warnings",
    "ChosenPhases Fit GpuStats Stats": "JavaScript has these shapes without exporting their names",
}
OPTIONS_ONLY_IN_JAVASCRIPT = {"signal": "Ctrl-C stops a call"}
OPTIONS_ONLY_IN_PYTHON = {
    "basis parity gqsp lowest_power": "in JavaScript these are fields of the polynomial",
    "source degree": "in JavaScript these are fields of the angles",
    "executor": "JavaScript has no standard executor",
}
FIELDS_ONLY_IN_JAVASCRIPT = {"format basis": "the class says it"}
#: JavaScript adds these in a function's return type.
FIELDS_OF_ONE_CALL = {"Series": {"error"}, "NlftPair": {"defect"}}


def names(table):
    return set(" ".join(table).split())


def source(path):
    return re.sub(r"/\*.*?\*/|//[^\n]*", "", (ROOT / path).read_text("utf-8"), flags=re.DOTALL)


DECLARATIONS = source("src/types.ts") + source("src/qsp/chosen-phases.ts")


def fields_of(interface):
    head, body = re.search(rf"interface {interface}\b([^{{]*)\{{(.*?)^\}}", DECLARATIONS, re.DOTALL | re.M).groups()
    bases = re.findall(r"\w+", re.sub(r"<.*>", "", head).partition("extends")[2])
    own = {snake_case(name) for name in re.findall(r"^  (?:readonly )?(\w+)\??:", body, re.M)}
    return own.union(*map(fields_of, bases))


def keywords_of(function):
    parameters = inspect.signature(function).parameters.values()
    options = get_args(get_type_hints(function, localns=vars(_types) | {"Unpack": Unpack})["options"])[0]
    return {p.name for p in parameters if p.kind is p.KEYWORD_ONLY} | options.__optional_keys__


def test_exports():
    listed = re.findall(r"\b(?!type\b)\w+", " ".join(re.findall(r"\{[^}]*\}", source("src/index.ts"))))
    theirs = {
        name if name[0].isupper() else snake_case(name) for name in set(listed) - names(EXPORTS_ONLY_IN_JAVASCRIPT)
    }
    assert names(EXPORTS_ONLY_IN_JAVASCRIPT) <= set(listed)
    assert set(pw.__all__) == theirs | names(EXPORTS_ONLY_IN_PYTHON)
    assert not theirs & names(EXPORTS_ONLY_IN_PYTHON)
    assert all(hasattr(pw, name) for name in pw.__all__)


@pytest.mark.parametrize(
    "name", ["solve", "solveMany", "phasesAt", "verify", "convert", "response", "nlft", "inverseNlft", "complete"]
)
def test_options(name):
    with pytest.raises(pw.InputError) as refused:
        call(name, {"unheard_of": 1})
    listed = re.search(r"This call takes: (.*)\.", str(refused.value))[1].split(", ")
    theirs = set(map(snake_case, listed)) | fields_of("BackendOptions")
    ours = keywords_of(getattr(pw, snake_case(name)))
    if name == "response":
        ours.remove("convention")  # A field of the angles, like convert's `source`.
    assert ours - names(OPTIONS_ONLY_IN_PYTHON) == theirs - names(OPTIONS_ONLY_IN_JAVASCRIPT)


def test_the_readers_options():
    files = ("document", "phases/read-angles", "phases/read-polynomial")
    declared = "".join(source(f"src/io/{name}.ts") for name in files)
    bodies = re.findall(r"export interface (?:Read|Angles|Polynomial)Options\b.*?^\}", declared, re.DOTALL | re.M)
    assert len(bodies) == 3
    theirs = set(map(snake_case, re.findall(r"^  (\w+)\?:", "\n".join(bodies), re.M))) - {"on_warning"}
    assert inspect.signature(pw.load).parameters.keys() - {"path", "degree", "on_progress"} == theirs


@pytest.mark.parametrize("name", [name for name in pw.__all__ if dataclasses.is_dataclass(getattr(pw, name))])
def test_fields(name):
    ours = {field.name for field in dataclasses.fields(getattr(pw, name))} - FIELDS_OF_ONE_CALL.get(name, set())
    assert ours == fields_of(name) - names(FIELDS_ONLY_IN_JAVASCRIPT)


def test_fields_of_tuples():
    for kind in (pw.GqspAngles, pw.QualtranAngles, pw.Progress):
        assert {name.rstrip("_") for name in kind._fields} == fields_of(kind.__name__)
    assert pw.QrispAngles._fields == pw.QualtranAngles._fields
    fits = re.findall(r"(\w+)\??:", re.search(r"fits\?: \{(.*?)\}", DECLARATIONS, re.DOTALL)[1])
    assert get_type_hints(pw.Fit).keys() == set(map(snake_case, fits))


def test_convention_names():
    real, gqsp = (
        set(re.findall(r'"([^"]+)"', re.search(rf"type {name} =(.*?);", DECLARATIONS, re.DOTALL)[1]))
        for name in ("QspConvention", "GqspConvention")
    )
    assert set(GQSP_CONVENTIONS) == gqsp
    assert set(get_args(_types.Convention)) == real | gqsp
    assert set(get_args(_types.ArrayConvention)) == real | {"pennylane-gqsp"}
