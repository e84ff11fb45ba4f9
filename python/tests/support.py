"""Polynomials for tests, and the plain matrix product that checks angles without the engine."""

import subprocess
import sys
import time

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

X = np.linspace(-1, 1, 21)
#: Every d mod 4, at the lowest degrees and beyond.
DEGREES = [1, 2, 3, 4, 21, 22, 23, 24]


def real_polynomial(degree):
    coefficients = np.random.default_rng(degree).normal(size=degree + 1)
    coefficients[1 - degree % 2 :: 2] = 0
    return Chebyshev(0.9 * coefficients / np.abs(coefficients).sum())


def complex_polynomial(degree):
    coefficients = np.random.default_rng(degree).normal(size=(degree + 1, 2)) @ [1, 1j]
    return Polynomial(0.9 * coefficients / np.abs(coefficients).sum())


def wx_im(phases, x=X):
    """Im <0| S(p_0) W S(p_1) ... W S(p_d) |0>."""
    s = 1j * np.sqrt(1 - x**2)
    left, right = np.exp(1j * phases[0]) + 0 * s, 0 * s
    for turn in np.exp(1j * phases[1:]):
        left, right = (left * x + right * s) * turn, (left * s + right * x) / turn
    return left.imag


def assert_close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance, equal_nan=False)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)


def command(*arguments):
    """Runs `python -m phasewright`, and returns what it printed."""
    return subprocess.check_output([sys.executable, "-m", "phasewright", *map(str, arguments)], text=True)
