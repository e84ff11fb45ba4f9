"""The target functions against the engine's table of families, and Python callables as functions."""

import inspect
import math
import re
from typing import get_args, get_type_hints

import numpy as np
import pytest
from support import X, assert_close, wx_im
from typing_extensions import get_overloads

import phasewright as pw
from phasewright._calls import call

FAMILIES = {family["name"].replace("-", "_"): family for family in call("families", {})}
TYPES = {"number": float, "integer": int, "text": str, "boolean": bool}


def test_every_family_has_a_function():
    assert sorted(pw.targets.__all__) == sorted(FAMILIES)


@pytest.mark.parametrize("name", FAMILIES)
def test_signatures_and_docstrings_match_the_table(name):
    function, parameters = getattr(pw.targets, name), FAMILIES[name]["parameters"]
    hints, signature = get_type_hints(function), inspect.signature(function).parameters
    documented = dict(re.findall(r"^    (\w+): (.*(?:\n {8}.*)*)", function.__doc__, re.MULTILINE))
    assert signature.keys() == documented.keys() == {p["name"] for p in parameters} | {"on_progress"}
    for p in parameters:
        default = p.get("default", False if p["kind"] == "boolean" else None)
        if p.get("required") and "unless" not in p:
            default = inspect.Parameter.empty
        assert signature[p["name"]].default == default
        stated = re.findall(r"Default (\S+?)[.,](?:\s|$)", documented[p["name"]])
        assert stated == ([] if default in (None, inspect.Parameter.empty) else [repr(default)])
        types = get_args(hints[p["name"]]) or (hints[p["name"]],)
        assert get_args(types[0]) == tuple(p["choices"]) if p["kind"] == "choice" else TYPES[p["kind"]] in types


def test_the_overloads_of_function_have_its_parameters():
    whole = inspect.signature(pw.targets.function).parameters
    overloads = get_overloads(pw.targets.function)
    assert len(overloads) == 3
    for overload in overloads:
        assert dict(inspect.signature(overload).parameters) | {"gqsp": whole["gqsp"]} == whole


def test_a_default_gives_way_to_its_rival():
    assert pw.targets.cos(10, degree=30).degree == 30
    assert pw.targets.cos(10, peak=0.5).scale == pytest.approx(0.5)
    assert pw.targets.inverse(5, scale=0.01, epsilon=None).scale == 0.01
    with pytest.raises(pw.InputError, match="not both"):
        pw.targets.cos(10, degree=30, epsilon=1e-12)


def test_a_keyword_of_another_family_is_refused_unless_it_is_none():
    assert pw.targets.fixed_point(0.1, scale=None).scale == 1
    with pytest.raises(pw.InputError, match="no parameter") as refused:
        pw.targets.fixed_point(0.1, scale=0.5)
    assert refused.value.parameter == "scale"


def test_a_target_and_its_result_say_how_to_build_it_again():
    target = pw.targets.eigenstate_filter(0.2, epsilon=1e-3)
    result = pw.solve(target)
    assert (result.family, result.parameters) == ("eigenstate-filter", target.parameters)
    assert np.array_equal(pw.targets.eigenstate_filter(**result.parameters).coefficients, target.coefficients)
    check = pw.verify(result)
    assert (check.ok, check.meets_epsilon) == (True, True)
    assert check.approximation_error == pytest.approx(target.approximation_error, rel=0.05)
    assert pw.targets.function(math.sin).family is None


def test_a_targets_warning_comes_once_and_points_at_the_caller():
    with pytest.warns(pw.PhasewrightWarning) as caught:
        target = pw.targets.cos(100, degree=50)
    assert [(warning.filename, str(warning.message)) for warning in caught] == [(__file__, *target.warnings)]
    assert "1 warning" in repr(target)
    assert pw.solve(target).degree == pw.solve_many([target])[0].degree == 50


def test_an_early_warning_can_stop_a_long_build():
    seen = []
    with pytest.raises(pw.PhasewrightWarning, match="part") as warned:
        pw.targets.gaussian(mu=0.2, sigma=0.2, on_progress=seen.append)
    assert "--" not in str(warned.value)
    assert all(progress.fraction < 1 for progress in seen)


def test_relative_error():
    target = pw.targets.inverse(100, relative=np.True_, epsilon=1e-3)
    x = np.linspace(0.01, 1, 1000)
    assert target.degree == 761
    assert_close(x * target(x) / target.scale, 1, 1e-3)


def test_any_two_parameters_of_fixed_point():
    assert pw.targets.fixed_point(degree=19, epsilon=0.5).degree == 19
    assert pw.targets.fixed_point(0.2, degree=19).degree == 19


@pytest.mark.parametrize("name", FAMILIES)
def test_every_parameter_reaches_its_family(name):
    function, parameters = getattr(pw.targets, name), FAMILIES[name]["parameters"]
    examples = {p["name"]: p["example"] for p in parameters if p.get("required")}
    target = function(**examples)
    direct = call("target", {}, family=FAMILIES[name]["name"], parameters=examples)
    assert (target.scale, target.approximation_error) == (direct["scale"], direct["approximationError"])
    assert isinstance(target, get_type_hints(function)["return"])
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


@pytest.mark.parametrize(("f", "cause"), [(math.log, "domain|positive"), (print, "numbers")])
def test_a_value_that_is_not_real_is_refused_with_its_cause(f, cause):
    with pytest.raises(pw.InputError, match="at x = ") as refused:
        pw.targets.function(f)
    assert any(word in str(refused.value.__cause__) for word in cause.split("|"))


def test_a_complex_callable_is_told_of_gqsp_and_that_works():
    def f(x):
        return 0.5 * np.exp(2j * x) + 0.1 * x

    with pytest.raises(pw.InputError, match=r"complex values.*gqsp=True"):
        pw.targets.function(f)
    result = pw.solve(pw.targets.function(f, gqsp=True))
    assert_close(result(X), f(X), 1e-10)


def test_a_callable_may_be_complex_outside_its_intervals():
    target = pw.targets.function(lambda x: 0.5 * (x - 0.2) ** 0.5, intervals="0.4:1", epsilon=1e-3)
    assert_close(target(0.6), 0.5 * 0.4**0.5, 1e-3)


def test_other_errors_of_a_callable_pass_through():
    with pytest.raises(KeyError):
        pw.targets.function(lambda x: {}[x])
    assert pw.targets.inverse(10, epsilon=1e-3).degree == 93
