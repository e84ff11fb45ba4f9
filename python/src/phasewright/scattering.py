# Generated from src/toolkit/ by `npm run generate:python`. Do not edit.
"""Nonlinear Fourier transforms, reflectometry and imaging."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from . import _toolkit
from ._types import Backend, ComplexArray, FunctionOrSamples, OnProgress, ToolResult

__all__ = ["NftResult", "nft"]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class NftResult(ToolResult):
    """What `nft` returns.

    Attributes:
        a: a at each xi.
        b: b at each xi.
        reflection: b / a at each xi.
        bound_states: the zeros of a above the real axis, highest first.
        norming_constants: b at each bound state.
        residues: b / a' at each bound state.
        error: the change made by the last halving of the cells: over max(1, |a|) in a and b, absolute in the bound
            states, and relative in their norming constants and residues.
    """

    _tool = ("scattering", "nft")

    a: ComplexArray
    b: ComplexArray
    reflection: ComplexArray
    bound_states: ComplexArray | None = None
    norming_constants: ComplexArray | None = None
    residues: ComplexArray | None = None


def nft(
    *,
    equation: Literal["focusing", "defocusing"] = "focusing",
    q: FunctionOrSamples,
    interval: ArrayLike,
    xi: ArrayLike | None = None,
    discrete: bool = True,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
    backend: Backend | None = None,
    threads: int | None = None,
    host_below: int | None = None,
    adapter: str | None = None,
) -> NftResult:
    """The nonlinear Fourier transform of a signal: its continuous spectrum and its solitons.

    For the NLS equation i q_z + q_tt + 2 s |q|^2 q = 0, where s is 1 (focusing) or -1 (defocusing). The solution of v'
    = [[-i xi, q], [-s conj(q), i xi]] v that is (exp(-i xi t), 0) on the left is (a exp(-i xi t), b exp(i xi t)) on the
    right. The bound states are the zeros of a above the real axis.

    Args:
        equation: the equation.
        q: the signal: a function of t, or equally spaced samples with both ends included. A formula in t or x; a
            callable; or samples.
        interval: the signal is zero outside this. A pair (from, to).
        xi: where to give the continuous spectrum.
        discrete: find the bound states.
        tolerance: the largest `error` accepted. Default 1e-10.
        on_progress: called with a `Progress`, in the calling thread.
        backend, threads, host_below, adapter: where the work runs. Default: the CPU.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(NftResult, locals())
