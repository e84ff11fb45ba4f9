"""Polynomials for named functions, ready for `solve`. docs/targets.md gives each family's construction and limits."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._families import Callback, build, family
from ._types import ChebyshevTarget, LaurentTarget, OnProgress, Parity

__all__ = [
    "amplify", "cos", "eigenstate_filter", "exp", "fixed_point", "function", "gaussian", "gibbs", "heaviside",
    "inverse", "negative_power", "random", "rect", "relu", "sign", "sin",
]  # fmt: skip


@family
def cos(
    tau: float,
    *,
    epsilon: float | None = 1e-12,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """cos(tau x).

    Args:
        tau: The evolution time, of either sign.
    """
    return cast(ChebyshevTarget, build("cos", locals()))


@family
def sin(
    tau: float,
    *,
    epsilon: float | None = 1e-12,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """sin(tau x).

    Args:
        tau: The evolution time, of either sign.
    """
    return cast(ChebyshevTarget, build("sin", locals()))


@family
def exp(
    tau: float,
    *,
    epsilon: float | None = 1e-12,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> LaurentTarget:
    """exp(-i tau x) with x = cos t, as a Laurent polynomial in exp(i t), for GQSP.

    Args:
        tau: The evolution time, of either sign.
        degree: The highest power, in place of `epsilon`. The polynomial's own degree is twice this.
    """
    return cast(LaurentTarget, build("exp", locals()))


@family
def inverse(
    kappa: float,
    *,
    relative: bool = False,
    epsilon: float | None = 1e-3,
    degree: int | None = None,
    scale: float | None = None,
    peak: float | None = 0.9,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """1/x for |x| >= 1/kappa, at the lowest possible degree.

    Args:
        kappa: The condition number.
        relative: `epsilon` bounds the relative error, |x p(x) / scale - 1|. Default False.
    """
    return cast(ChebyshevTarget, build("inverse", locals()))


@family
def negative_power(
    *,
    power: float,
    kappa: float,
    parity: Parity | None = None,
    epsilon: float | None = 1e-3,
    degree: int | None = None,
    scale: float | None = None,
    peak: float | None = 0.9,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """|x|^(-power) for |x| >= 1/kappa, times sign(x) if the parity is odd.

    Args:
        power: The positive exponent.
        kappa: The condition number.
        parity: The polynomial's. If left out, it is odd for an odd whole power, and otherwise even.
    """
    return cast(ChebyshevTarget, build("negative-power", locals()))


@family
def sign(
    delta: float,
    *,
    epsilon: float | None = 1e-6,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """sign(x) for |x| >= delta.

    Args:
        delta: Half the width of the gap around 0.
    """
    return cast(ChebyshevTarget, build("sign", locals()))


@family
def heaviside(
    *,
    edge: float | None = 0.5,
    delta: float,
    epsilon: float | None = 1e-6,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """1 for |x| <= edge - delta/2, and 0 for |x| >= edge + delta/2.

    Args:
        edge: Where the filter falls from 1 to 0. Default 0.5.
        delta: The full width of the gap around the edge.
    """
    return cast(ChebyshevTarget, build("heaviside", locals()))


@family
def rect(
    *,
    low: float | None = 0,
    high: float,
    delta: float,
    epsilon: float | None = 1e-6,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """1 for low < |x| < high and 0 elsewhere, with a gap around each edge.

    Args:
        low: The lower edge of the band. At 0 the band is centred on x = 0. Default 0.
        high: The upper edge of the band.
        delta: The full width of each gap.
    """
    return cast(ChebyshevTarget, build("rect", locals()))


@family
def amplify(
    gain: float,
    *,
    delta: float | None = 0.2,
    epsilon: float | None = 1e-6,
    degree: int | None = None,
    scale: float | None = 1,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """gain x for |x| <= (1 - delta) / gain.

    Args:
        gain: The slope, at least 1.
        delta: The function is matched up to the height 1 - delta. Default 0.2.
    """
    return cast(ChebyshevTarget, build("amplify", locals()))


@family
def gaussian(
    *,
    mu: float | None = 0,
    sigma: float,
    part: Parity | None = None,
    epsilon: float | None = 1e-6,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """exp(-(|x| - mu)^2 / sigma^2), or a part of exp(-(x - mu)^2 / sigma^2).

    Args:
        mu: The centre. Default 0.
        sigma: The width.
    """
    return cast(ChebyshevTarget, build("gaussian", locals()))


@family
def gibbs(
    beta: float,
    *,
    delta: float | None = 0,
    part: Parity | None = None,
    epsilon: float | None = 1e-3,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """exp(-beta |x|) for |x| >= delta, or a part of exp(-beta (x + 1)).

    Args:
        beta: The inverse temperature.
        delta: Half the width of a gap around the kink at 0. Default 0.
            A gap makes the degree grow as log(1/epsilon), not as 1/epsilon.
    """
    return cast(ChebyshevTarget, build("gibbs", locals()))


@family
def relu(
    *,
    edge: float | None = 0,
    delta: float | None = 0,
    part: Parity | None = None,
    epsilon: float | None = 1e-3,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """max(0, |x| - edge), or a part of max(0, x - edge).

    Args:
        edge: Where the ramp starts. Default 0.
        delta: The full width of a gap around the edge. Default 0.
            A gap makes the degree grow as log(1/epsilon), not as 1/epsilon.
    """
    return cast(ChebyshevTarget, build("relu", locals()))


@family
def eigenstate_filter(
    delta: float,
    *,
    epsilon: float | None = 1e-6,
    degree: int | None = None,
    scale: float | None = 0.9,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """1 at x = 0, and 0 for |x| >= delta.

    Args:
        delta: The spectral gap.
    """
    return cast(ChebyshevTarget, build("eigenstate-filter", locals()))


@family
def fixed_point(
    overlap: float | None = None,
    *,
    epsilon: float | None = 1e-3,
    degree: int | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """Fixed-point search, from any two of `overlap`, `epsilon` and `degree`. It carries its phases.

    Args:
        overlap: The least amplitude of the marked states in the starting state.
        epsilon: The largest amplitude left unmarked. Success has probability 1 - epsilon^2.
            Default 0.001, unless the other two are given.
        degree: The degree. It is lowered by one if it is even.
    """
    return cast(ChebyshevTarget, build("fixed-point", locals()))


@family
def random(
    degree: int,
    *,
    seed: int | None = 0,
    scale: float | None = 0.5,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget:
    """Seeded normal Chebyshev coefficients of the degree's parity, with max|f| equal to `scale`.

    Args:
        degree: The degree.
        seed: The same seed gives the same polynomial. Default 0.
    """
    return cast(ChebyshevTarget, build("random", locals()))


# fmt: off
@overload
def function(
    expr: str | Callable[[float], Any], *, gqsp: Literal[False] = False,
    intervals: str | ArrayLike | None = None, weight: str | Callable[[float], Any] | None = None,
    parity: Parity | None = None, part: Parity | None = None, epsilon: float | None = 1e-10, degree: int | None = None,
    scale: float | None = 1, peak: float | None = None, on_progress: OnProgress | None = None,
) -> ChebyshevTarget: ...
@overload
def function(
    expr: str | Callable[[float], Any], *, gqsp: Literal[True],
    intervals: str | ArrayLike | None = None, weight: str | Callable[[float], Any] | None = None,
    parity: Parity | None = None, part: Parity | None = None, epsilon: float | None = 1e-10, degree: int | None = None,
    scale: float | None = 1, peak: float | None = None, on_progress: OnProgress | None = None,
) -> LaurentTarget: ...
@overload
def function(
    expr: str | Callable[[float], Any], *, gqsp: bool,
    intervals: str | ArrayLike | None = None, weight: str | Callable[[float], Any] | None = None,
    parity: Parity | None = None, part: Parity | None = None, epsilon: float | None = 1e-10, degree: int | None = None,
    scale: float | None = 1, peak: float | None = None, on_progress: OnProgress | None = None,
) -> ChebyshevTarget | LaurentTarget: ...
# fmt: on
@family
def function(
    expr: str | Callable[[float], Any],
    *,
    gqsp: bool = False,
    intervals: str | ArrayLike | None = None,
    weight: str | Callable[[float], Any] | None = None,
    parity: Parity | None = None,
    part: Parity | None = None,
    epsilon: float | None = 1e-10,
    degree: int | None = None,
    scale: float | None = 1,
    peak: float | None = None,
    on_progress: OnProgress | None = None,
) -> ChebyshevTarget | LaurentTarget:
    """Any function of x.

    Args:
        expr: A formula such as "0.8*tanh(20*x)", or a callable, which is given one float at a time.
        gqsp: Build one Laurent polynomial in exp(i t), with x = cos t, for a function that is complex or has no
            parity. Default False.
        intervals: (low, high) pairs where the function is matched. Elsewhere the polynomial is only bounded.
        weight: A positive formula or callable that multiplies the error.
        parity: The polynomial's, where `intervals` leave it open.
    """
    given = dict(locals())
    callbacks = {name: Callback(f) for name, f in (("expr", expr), ("weight", weight)) if callable(f)}
    try:
        with np.errstate(all="ignore"):
            return cast(ChebyshevTarget | LaurentTarget, build("function", given | callbacks))
    except InputError as refusal:
        callback = callbacks.get(refusal.parameter or "")
        if callback and callback.last_failure and "NaN" in str(refusal):
            raise refusal from callback.last_failure
        raise
