"""Results and targets at a prompt: their `repr`, their values and their plots."""

import dataclasses
import pickle
from typing import get_args
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.polynomial import Chebyshev
from support import DEGREES, X, assert_close, complex_polynomial, real_polynomial, wx_im

import phasewright as pw
from phasewright import _types, _views
from phasewright._inputs import GQSP_CONVENTIONS

Z = np.exp(1j * np.linspace(-np.pi, np.pi, 41))


def words(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


def test_a_repr_is_one_short_line():
    target = pw.targets.exp(300)
    for value in (target, pw.targets.fixed_point(0.01), pw.solve(target), pw.complete(target).a):
        assert repr(value).startswith(f"<{type(value).__name__}: ")
        assert f"degree={value.degree}" in repr(value)
        assert len(repr(value)) < 160
    assert f"lowest_power={target.lowest_power}, scale=0.9," in repr(target)


@pytest.mark.parametrize("degree", [0, *DEGREES])
def test_values_are_those_of_the_polynomial(degree):
    f, p = real_polynomial(degree), complex_polynomial(degree)
    assert_close(pw.solve(f, scale=0.5)(X), 0.5 * f(X))
    laurent = pw.solve(p, gqsp=True, lowest_power=-3)
    assert_close(laurent(z=Z), p(Z) / Z**3)
    upper = np.exp(1j * np.arccos(X))
    assert_close(laurent(X), p(upper) / upper**3)


@pytest.mark.parametrize("convention", get_args(_types.Convention))
def test_values_do_not_depend_on_the_convention(convention):
    if convention in GQSP_CONVENTIONS:
        assert_close(pw.solve(complex_polynomial(6), convention=convention)(z=Z), complex_polynomial(6)(Z))
    else:
        assert_close(pw.solve(real_polynomial(6), convention=convention)(X), real_polynomial(6)(X))


def test_values_come_from_the_angles_themselves():
    result = pw.solve(pw.targets.cos(10), bits=6)
    assert_close(result(X), wx_im(result.phases))
    assert 1e-3 < np.abs(result(X) - 0.9 * np.cos(10 * X)).max() <= result.error


def test_targets_give_scale_times_their_function():
    assert_close(pw.targets.sin(30, scale=0.5)(X), 0.5 * np.sin(30 * X))
    assert_close(pw.targets.exp(30, scale=0.5)(X), 0.5 * np.exp(-30j * X))
    mixed = pw.ChebyshevTarget(coefficients=np.array([0.1, 0.2, 0.3, 0]), scale=1, approximation_error=0)
    assert_close(mixed(X), Chebyshev(mixed.coefficients)(X))


def test_many_points_at_a_high_degree():
    x = np.random.default_rng(0).uniform(-1, 1, 100_000)
    # Rounding x alone moves the cosine by 1e-11.
    assert_close(pw.solve(pw.targets.cos(1e5))(x), 0.9 * np.cos(1e5 * x), 1e-10)


@pytest.mark.parametrize("shape", [(), (0,), (1,), (2, 0), (3, 2, 4)])
def test_values_have_the_shape_of_x(shape):
    x = np.random.default_rng(0).uniform(-1, 1, shape[::-1]).T
    for target, expected in ((pw.targets.cos(3), 0.9 * np.cos(3 * x)), (pw.targets.exp(3), 0.9 * np.exp(-3j * x))):
        values = target(x)
        assert (type(values), values.shape, values.dtype) == (type(expected), shape, expected.dtype)
        assert_close(values, expected)


def test_points_outside_the_domain_are_refused_but_for_rounding():
    real, laurent = pw.targets.cos(3), pw.targets.exp(3)
    assert real(1 + 4e-16) == real(1)
    for x in (1.001, [0, np.nan], [[-np.inf]]):
        with pytest.raises(pw.InputError, match=r"\[-1, 1\], unlike"):
            real(x)
    with pytest.raises(pw.InputError, match="as z="):
        laurent(Z)
    with pytest.raises(pw.InputError, match="unit circle"):
        laurent(z=0.5)
    with pytest.raises(pw.InputError, match="applies to GQSP"):
        real(z=1)
    with pytest.raises(TypeError, match="Give x"):
        real()


@pytest.mark.parametrize("name", ["sin", "exp"])
def test_a_plot_has_the_recorded_target_and_function(name):
    target = getattr(pw.targets, name)(10)
    assert "function" in words(target._repr_svg_())
    plot = words(pw.solve(target, scale=0.5)._repr_svg_())
    assert "|response - polynomial|" in plot
    assert "|response / scale - function|" in plot
    assert target._repr_html_() is None


def test_a_plot_goes_without_a_target_that_cannot_be_built_again_in_time(monkeypatch):
    result = pw.solve(pw.targets.sin(10))
    monkeypatch.setattr(_views, "PATIENCE_MILLISECONDS", 1)
    slow = dataclasses.replace(result, family="sign", parameters={"delta": 0.002, "epsilon": 1e-7})
    for angles in (slow, dataclasses.replace(result, family="unheard-of"), pw.solve([0, 0.5])):
        plot = words(angles._repr_svg_())
        assert "response" in plot
        assert "|response - polynomial|" not in plot


def test_showing_never_waits_for_a_huge_plot_or_a_busy_engine():
    huge = pw.targets.random(_views.MOST_DRAWN)
    assert huge._repr_svg_() is None
    assert "&lt;ChebyshevTarget: family=" in huge._repr_html_()
    small, shown = pw.targets.cos(1), []
    pw.solve(small, on_progress=lambda _: shown.append(small._repr_svg_()))
    assert set(shown) == {None}


def test_objects_pickled_before_the_newer_fields_still_work():
    target = pw.targets.cos(5)
    result = pw.solve(target)
    for value, newer in ((target, ("family", "parameters", "warnings")), (result, ("family", "parameters", "bits"))):
        for name in newer:
            del vars(value)[name]
    target, result = pickle.loads(pickle.dumps((target, result)))
    assert pw.verify(result, target)
    assert "family" not in repr(result)
    assert_close(result(X), target(X))
    assert "response" in words(result._repr_svg_())
