"""The target functions against the engine's table of families, and Python callables as functions."""

import inspect
import math
from typing import get_args, get_type_hints

import numpy as np
import pytest
from support import X, assert_close, wx_im
from typing_extensions import Unpack

import phasewright as pw
from phasewright._calls import call

FAMILIES = {family["name"].replace("-", "_"): family for family in call("families", {})}
TYPES = {"number": float, "integer": int, "text": str}


def test_every_family_has_a_function():
    assert sorted(pw.targets.__all__) == sorted(FAMILIES)


@pytest.mark.parametrize("name", FAMILIES)
def test_signatures_match_the_table(name):
    function, parameters = getattr(pw.targets, name), FAMILIES[name]["parameters"]
    hints = get_type_hints(function, localns={"Unpack": Unpack})
    hints |= get_type_hints(get_args(hints.pop("options"))[0])
    assert hints.keys() - {"return", "on_progress"} == {p["name"] for p in parameters}

    explicit = inspect.signature(function).parameters.values()
    required = {p.name for p in explicit if p.default is p.empty} - {"options"}
    assert required == {p["name"] for p in parameters if p.get("required")}
    for p in parameters:
        types = get_args(hints[p["name"]]) or (hints[p["name"]],)
        assert get_args(types[0]) == tuple(p["choices"]) if p["kind"] == "choice" else TYPES[p["kind"]] in types


@pytest.mark.parametrize("name", FAMILIES)
def test_every_parameter_reaches_its_family(name):
    function, parameters = getattr(pw.targets, name), FAMILIES[name]["parameters"]
    examples = {p["name"]: p["example"] for p in parameters if p.get("required")}
    target = function(**examples)
    direct = call("target", {}, family=FAMILIES[name]["name"], parameters=examples)
    assert (target.scale, target.approximation_error) == (direct["scale"], direct["approximationError"])
    assert isinstance(target, get_type_hints(function, localns={"Unpack": Unpack})["return"])
    result = pw.solve(target)
    assert (result.degree, result.scale) == (target.degree, target.scale)
    for p in parameters:
        with pytest.raises(pw.InputError) as refused:
            function(**examples | {p["name"]: []})
        assert refused.value.parameter == p["name"]


def test_closed_form_phases_travel_with_their_target():
    assert pw.solve(pw.targets.fixed_point(0.1)).method == "closed-form"


def test_exp_is_a_laurent_polynomial():
    result = pw.solve(pw.targets.exp(5))
    z = np.exp(1j * np.arccos(X))
    assert_close(pw.response(result)(z) * z**result.lowest_power, result.scale * np.exp(-5j * X), 2e-12)


def test_a_callable():
    target = pw.targets.function(lambda x: 0.8 * np.tanh(5 * x), epsilon=1e-8)
    assert target.degree == pw.targets.function("0.8*tanh(5*x)", epsilon=1e-8).degree
    assert_close(wx_im(pw.solve(target).phases), 0.8 * np.tanh(5 * X), 1e-8)


def test_a_callable_may_be_undefined_outside_its_intervals():
    intervals = np.array([[0.25, 1]])
    target = pw.targets.function(lambda x: 0.2 / math.sqrt(x), intervals=intervals, weight=math.sqrt, epsilon=1e-5)
    x = np.linspace(0.25, 1)
    assert_close(np.sqrt(x) * wx_im(pw.solve(target).phases, x), 0.2, 1e-5)


@pytest.mark.parametrize(
    ("f", "cause"), [(math.log, "domain|positive"), (lambda x: 0.5j * x, "real number"), (print, "numbers")]
)
def test_a_value_that_is_not_real_is_refused_with_its_cause(f, cause):
    with pytest.raises(pw.InputError, match="at x = ") as refused:
        pw.targets.function(f)
    assert any(word in str(refused.value.__cause__) for word in cause.split("|"))


def test_other_errors_of_a_callable_pass_through():
    with pytest.raises(KeyError):
        pw.targets.function(lambda x: {}[x])
    assert pw.targets.inverse(10, epsilon=1e-3).degree == 93
