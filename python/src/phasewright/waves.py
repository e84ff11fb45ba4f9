# Generated from src/toolkit/ by `npm run generate:python`. Do not edit.
"""Time stepping of nonlinear waves, to a tolerance."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from . import _toolkit
from ._types import Array, Function, OnProgress, ToolResult

__all__ = ["PainleveWaveResult", "painleve_wave"]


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
