"""Polynomials for named functions, ready for `solve`. docs/targets.md gives each family's defaults and limits.

The families share these keywords, where they apply:
    epsilon: The largest error allowed between the polynomial divided by its scale and the function.
    degree: The degree, in place of `epsilon`. It is lowered by one if the parity demands it.
    scale: The polynomial approximates this multiple of the function.
    peak: Alone, chooses the scale that makes max|polynomial| this. Beside `scale`, the bound to keep in place of 1.
    part: Approximate the "even" or "odd" part of a function that has no parity. The two add up to the function.
    on_progress: Called with a `Progress`, in the calling thread.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _outputs
from ._calls import call
from ._errors import InputError
from ._inputs import camel_case, real_number
from ._types import ChebyshevTarget, LaurentTarget, OnProgress, Parity

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "amplify", "cos", "eigenstate_filter", "exp", "fixed_point", "function", "gaussian", "gibbs", "heaviside",
    "inverse", "negative_power", "random", "rect", "relu", "sign", "sin",
]  # fmt: skip


class _Control(TypedDict, total=False):
    on_progress: OnProgress | None


class _Goal(_Control, total=False):
    epsilon: float | None
    degree: int | None


class _Size(_Control, total=False):
    scale: float | None
    peak: float | None


class _Common(_Goal, _Size):
    pass


class _Parted(_Common, total=False):
    part: Parity | None


def _build(family: str, options: Mapping[str, Any], **parameters: object) -> ChebyshevTarget:
    parameters |= options
    control = {"on_progress": parameters.pop("on_progress", None)}
    return cast(
        ChebyshevTarget, _outputs.target(call("target", control, family=family, parameters=camel_case(parameters)))
    )


def cos(tau: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """cos(tau x)."""
    return _build("cos", options, tau=tau)


def sin(tau: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """sin(tau x)."""
    return _build("sin", options, tau=tau)


def exp(tau: float, **options: Unpack[_Common]) -> LaurentTarget:
    """exp(-i tau x) with x = cos t, as a Laurent polynomial in exp(i t), for GQSP."""
    return cast(LaurentTarget, _build("exp", options, tau=tau))


def inverse(kappa: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """1/x for |x| >= 1/kappa, at the lowest possible degree."""
    return _build("inverse", options, kappa=kappa)


def negative_power(
    *, power: float, kappa: float, parity: Parity | None = None, **options: Unpack[_Common]
) -> ChebyshevTarget:
    """|x|^(-power) for |x| >= 1/kappa, times sign(x) if the parity is odd."""
    return _build("negative-power", options, power=power, kappa=kappa, parity=parity)


def sign(delta: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """sign(x) for |x| >= delta."""
    return _build("sign", options, delta=delta)


def heaviside(*, edge: float | None = None, delta: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """1 for |x| <= edge - delta/2, and 0 for |x| >= edge + delta/2."""
    return _build("heaviside", options, edge=edge, delta=delta)


def rect(*, low: float | None = None, high: float, delta: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """1 for low < |x| < high and 0 elsewhere, with a gap of width delta around each edge."""
    return _build("rect", options, low=low, high=high, delta=delta)


def amplify(gain: float, *, delta: float | None = None, **options: Unpack[_Common]) -> ChebyshevTarget:
    """gain x for |x| <= (1 - delta) / gain."""
    return _build("amplify", options, gain=gain, delta=delta)


def gaussian(*, mu: float | None = None, sigma: float, **options: Unpack[_Parted]) -> ChebyshevTarget:
    """exp(-(|x| - mu)^2 / sigma^2), or a part of exp(-(x - mu)^2 / sigma^2)."""
    return _build("gaussian", options, mu=mu, sigma=sigma)


def gibbs(beta: float, *, delta: float | None = None, **options: Unpack[_Parted]) -> ChebyshevTarget:
    """exp(-beta |x|) for |x| >= delta, or a part of exp(-beta (x + 1))."""
    return _build("gibbs", options, beta=beta, delta=delta)


def relu(*, edge: float | None = None, delta: float | None = None, **options: Unpack[_Parted]) -> ChebyshevTarget:
    """max(0, |x| - edge), or a part of max(0, x - edge), with a gap of width delta around the edge."""
    return _build("relu", options, edge=edge, delta=delta)


def eigenstate_filter(delta: float, **options: Unpack[_Common]) -> ChebyshevTarget:
    """1 at x = 0, and 0 for |x| >= delta."""
    return _build("eigenstate-filter", options, delta=delta)


def fixed_point(overlap: float, **options: Unpack[_Goal]) -> ChebyshevTarget:
    """Fixed-point search, for marked states of amplitude `overlap` or more. It carries its phases."""
    return _build("fixed-point", options, overlap=overlap)


def random(degree: int, *, seed: int | None = None, **options: Unpack[_Size]) -> ChebyshevTarget:
    """Seeded normal Chebyshev coefficients of the degree's parity, with max|f| equal to `scale`."""
    return _build("random", options, degree=degree, seed=seed)


def function(
    expr: str | Callable[[float], Any],
    *,
    intervals: str | ArrayLike | None = None,
    weight: str | Callable[[float], Any] | None = None,
    parity: Parity | None = None,
    **options: Unpack[_Parted],
) -> ChebyshevTarget:
    """Any real function of x: a formula such as "0.8*tanh(20*x)", or a callable, which is given one float at a time.

    Args:
        intervals: (low, high) pairs where the function is matched. Elsewhere the polynomial is only bounded.
        weight: A positive function that multiplies the error.
        parity: The polynomial's, where `intervals` leave it open.
    """
    last_failure: Exception | None = None

    def total(f: Callable[[float], Any]) -> Callable[[float], float]:
        """The engine also looks outside the intervals, where a formula gives NaN and Python may raise."""

        def value_at(x: float) -> float:
            nonlocal last_failure
            try:
                return real_number(f(x), "The function's value")
            except (ArithmeticError, ValueError) as error:
                last_failure = error
                return math.nan

        return value_at

    given = {name: total(f) if callable(f) else f for name, f in {"expr": expr, "weight": weight}.items()}
    try:
        with np.errstate(all="ignore"):
            return _build("function", options, intervals=intervals, parity=parity, **given)
    except InputError as error:
        if last_failure and "NaN" in str(error):
            raise error from last_failure
        raise
