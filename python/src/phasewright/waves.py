# Generated from src/toolkit/ by `npm run generate:python`. Do not edit.
"""Time stepping of nonlinear waves, to a tolerance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from . import _toolkit
from ._types import Array, Backend, ComplexArray, Function, FunctionOrSpan, OnProgress, ToolResult

__all__ = ["EvolveResult", "PainleveWaveResult", "SineGordonResult", "evolve", "painleve_wave", "sine_gordon"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class EvolveResult(ToolResult):
    """What `evolve` returns.

    Attributes:
        q: the solution: real for kdv and kawahara, and else complex.
        shape: [t, x], or [t, member, x] if initial is a list.
        x: the points.
        t: the times.
        domain: the ends of the interval computed on, with its damped edges.
        modes: the most Fourier modes in use at any time.
        steps: the time steps of the run that is returned.
        error: the largest gap in q to a run with a narrower domain, a coarser grid and longer steps.
    """

    _tool = ("waves", "evolve")

    q: Array | ComplexArray
    shape: tuple[int, ...]
    x: Array
    t: Array
    domain: Array
    modes: int
    steps: int


def evolve(
    *,
    equation: Literal["kdv", "kawahara", "nls", "eckhaus"],
    initial: FunctionOrSpan | Sequence[FunctionOrSpan],
    x: ArrayLike,
    t: ArrayLike,
    period: ArrayLike | None = None,
    nonlinearity: float | None = None,
    dispersion: float | None = None,
    fifth: float | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
    backend: Backend | None = None,
    threads: int | None = None,
    host_below: int | None = None,
    adapter: str | None = None,
) -> EvolveResult:
    """Step KdV, Kawahara, NLS or Eckhaus waves in time, on the whole line or periodic.

    With a = nonlinearity, b = dispersion and c = fifth: kdv is q_t + a q q_x + b q_xxx = 0; kawahara adds c q_xxxxx;
    nls is i q_t + b q_xx + a |q|^2 q = 0; and eckhaus is i q_t + q_xx + 2 (|q|^2)_x q + |q|^4 q = 0. The data are
    smooth. Without period they settle to a level on each side, and the two levels may differ.

    Args:
        equation: the equation.
        initial: q at t = 0: a function of x, equally spaced samples, or a list of such. A formula in x; a callable; or
            samples, as a dict of "values" and perhaps "from" and "to". Or a list of up to 1024 of them.
        x: the points wanted.
        t: the times wanted, ascending.
        period: one period, if the problem is periodic. A pair (from, to).
        nonlinearity: a: by default 6 for kdv, 1 for kawahara and 2 for nls. At least -1e60 and at most 1e60.
        dispersion: b: by default 1. At least -1e60 and at most 1e60.
        fifth: c, for kawahara: by default 1. At least -1e60 and at most 1e60.
        tolerance: the largest `error` accepted. Default 1e-6.
        on_progress: called with a `Progress`, in the calling thread.
        backend, threads, host_below, adapter: where the work runs. Default: the CPU.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(EvolveResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PainleveWaveResult(ToolResult):
    """What `painleve_wave` returns.

    Attributes:
        blow_up_time: when max |u| reaches threshold, if it does.
        blow_up_point: the x and y at which it does.
        u: the solution at each t, x and y.
        shape: the lengths of t, x and y.
        x: the x of the values.
        y: the y of the values.
        t: the times of the values, without those after the end.
        error: the gap to a coarser run, in blow_up_time and in u over (1 + |u|)^1.5.
    """

    _tool = ("waves", "painleveWave")

    blow_up_time: float | None = None
    blow_up_point: Array | None = None
    u: Array
    shape: tuple[int, ...]
    x: Array
    y: Array
    t: Array


def painleve_wave(
    *,
    speed: float,
    walls: Literal["dirichlet", "sommerfeld"] = "dirichlet",
    initial: Function | None = None,
    velocity: Function | None = None,
    forcing: Function | None = None,
    threshold: float = 10000,
    until: float = 100,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    t: ArrayLike | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
) -> PainleveWaveResult:
    """When and where the Painleve wave equation blows up on a square.

    Solves u_tt - c^2 (u_xx + u_yy) = 6 u^2 + t on the unit square, with c = speed, until max |u| reaches threshold. The
    walls hold u = 0, except that sommerfeld lets waves out through x = 1. forcing replaces the right side.

    Args:
        speed: the speed c of the waves. Above 0 and at most 1e6.
        walls: u = 0 on all four walls, or u_t + c u_x = 0 on x = 1 and u = 0 on the rest.
        initial: u at t = 0, a function of x and y; 0 if left out. A number; a formula in x, y; or a callable.
        velocity: u_t at t = 0, a function of x and y; 0 if left out. A number; a formula in x, y; or a callable.
        forcing: the right side, a function of u, x, y and t; 6 u^2 + t if left out. A number; a formula in u, x, y, t;
            or a callable.
        threshold: the max |u| that counts as blow-up. Above 0 and at most 1e100.
        until: when to stop if there is no blow-up. Above 0 and at most 1e6.
        x: where to give u, from 0 to 1; 51 points if left out.
        y: where to give u, from 0 to 1; 51 points if left out.
        t: the rising times at which to give u; 50 up to 0.99 of the end if left out.
        tolerance: the largest `error` accepted. Default 0.0001.
        on_progress: called with a `Progress`, in the calling thread.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(PainleveWaveResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SineGordonResult(ToolResult):
    """What `sine_gordon` returns.

    Attributes:
        u: u at each time and point.
        shape: the number of times, and of points.
        points: the coordinates of each point.
        t: the times.
        node_count: how many nodes were used.
        error: the largest gap in u to a run with fewer terms and longer steps.
    """

    _tool = ("waves", "sineGordon")

    u: Array
    shape: tuple[int, ...]
    points: Array
    t: Array
    node_count: int


def sine_gordon(
    *,
    box: ArrayLike,
    initial: FunctionOrSpan,
    velocity: FunctionOrSpan = 0,
    gradient: Function | Sequence[Function] | None = None,
    damping: float = 0,
    current: FunctionOrSpan = 1,
    t: ArrayLike,
    nodes: ArrayLike | None = None,
    points: ArrayLike | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
) -> SineGordonResult:
    """The sine-Gordon equation in a box of 1 to 7 dimensions.

    Solves u_tt + damping u_t = Laplacian(u) - current(x) sin u, with the slope of u given on the walls. With nodes the
    run is meshless, and its error binds only if a tolerance is given. Without, product nodes are chosen to meet the
    tolerance, which above 3 dimensions is 0.1 by default.

    Args:
        box: a pair from, to for each axis. An array with one row for each point.
        initial: u at t = 0. A formula in t, x1, x2, x3, x4, x5, x6, x7; a callable of (x, t), with x[0], x[1], ... for
            the coordinates; or samples, as a dict of "values" and perhaps "from" and "to".
        velocity: u_t at t = 0. A formula in t, x1, x2, x3, x4, x5, x6, x7; a callable of (x, t), with x[0], x[1], ...
            for the coordinates; or samples, as a dict of "values" and perhaps "from" and "to".
        gradient: for each axis j, du/dx_j on both walls across it; 0 if left out. A number; a formula in t, x1, x2, x3,
            x4, x5, x6, x7; or a callable of (x, t), with x[0], x[1], ... for the coordinates. Or a list of up to 7 of
            them.
        damping: the factor of u_t. At least 0.
        current: the factor of sin u, a function of x alone. A formula in t, x1, x2, x3, x4, x5, x6, x7; a callable of
            (x, t), with x[0], x[1], ... for the coordinates; or samples, as a dict of "values" and perhaps "from" and
            "to".
        t: the rising times at which to give u.
        nodes: for a meshless run, a count of Sobol nodes or a list of points. An array with one row for each point, or
            a count.
        points: where to give u, as a count of Sobol points or a list; nodes, or else 1024, if left out. An array with
            one row for each point, or a count.
        tolerance: the largest `error` accepted. Default 0.0001, or 0.1 above 3 dimensions. Some calls are held to a
            tolerance only if it is given.
        on_progress: called with a `Progress`, in the calling thread.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(SineGordonResult, locals())
