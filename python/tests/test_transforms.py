"""phases_at, nlft, inverse_nlft and complete, against the matrix product that defines the transform."""

import numpy as np
import pytest
from support import assert_close, complex_polynomial, real_polynomial

import phasewright as pw

Z = np.exp(1j * np.linspace(-3, 3, 17))


def top_row(sequence, first):
    a, b = np.ones_like(Z), np.zeros_like(Z)
    for k, g in enumerate(sequence, first):
        a, b = np.array([a - b * np.conj(g) / Z**k, a * g * Z**k + b]) / np.hypot(1, abs(g))
    return a, b


def values(series):
    return np.polynomial.polynomial.polyval(Z, series.coefficients) * Z**series.lowest_power


@pytest.mark.parametrize("first", [0, -2, 5])
def test_the_transform_and_its_inverse(first):
    sequence = complex_polynomial(6).coef
    a, b = pair = pw.nlft(pw.Series(sequence, first) if first else list(sequence))
    assert_close([values(a), values(b)], top_row(sequence, first))
    assert_close(a(z=Z), values(a))
    for again in (pw.inverse_nlft(pair), pw.inverse_nlft((a, b), tolerance=1e-10)):
        assert_close(again.coefficients, sequence)
        assert again.lowest_power == first
        assert 0 <= again.error < 1e-12


@pytest.mark.parametrize("b", [complex_polynomial(9), np.poly1d([0.3, 0.1j, 0.2])])
def test_completion_is_unitary_and_outer(b):
    pair = pw.complete(b)
    assert_close(values(pair.b), b(Z))
    assert_close(np.abs(values(pair.a)) ** 2 + np.abs(b(Z)) ** 2, 1)
    assert np.abs(np.roots(pair.a.coefficients.conj())).min() > 1
    assert 0 <= pair.defect < 1e-12


def test_refusals_speak_python_and_their_advice_works():
    a, b = pw.nlft([0.1, 0.2, 0.3])
    with pytest.raises(pw.InputError, match=r"Series\(coefficients, lowest_power=-2\)"):
        pw.inverse_nlft((a.coefficients, b))
    assert_close(pw.inverse_nlft((pw.Series(a.coefficients, lowest_power=-2), b)).coefficients, [0.1, 0.2, 0.3])
    with pytest.raises(pw.InputError, match=r"must be \(a, b\)"):
        pw.inverse_nlft(a)
    with pytest.raises(TypeError, match="tolerance"):
        pw.nlft([0.1], tolerance=1e-3)


def test_chosen_phases_are_those_of_the_whole_list():
    f, p = real_polynomial(41), complex_polynomial(20)
    chosen = pw.phases_at(f.coef[1::2], np.array([41, 0, 7]), parity="odd")
    assert_close(chosen.phases, pw.solve(f).phases[[41, 0, 7]])
    assert (chosen.degree, chosen.scale) == (41, 1)
    assert 0 < chosen.discrepancy <= 1e-12
    assert_close(pw.phases_at(p, range(3), gqsp=True).phases, np.array(pw.solve(p, gqsp=True).phases)[:, :3], 1e-11)
    with pytest.raises(pw.InputError, match="no phase 42"):
        pw.phases_at(f, [42])
