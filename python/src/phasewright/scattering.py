# Generated from src/toolkit/ by `npm run generate:python`. Do not edit.
"""Nonlinear Fourier transforms, reflectometry and imaging."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from numpy.typing import ArrayLike

from . import _toolkit
from ._types import Array, Backend, ComplexArray, FileText, FunctionOrSamples, OnProgress, Records, ToolResult

__all__ = [
    "ImpedanceProfileResult",
    "InverseNftResult",
    "KdvSolitonsResult",
    "MediumImageResult",
    "MediumScatteringResult",
    "NftResult",
    "ReflectometryResult",
    "impedance_profile",
    "inverse_nft",
    "kdv_solitons",
    "medium_image",
    "medium_scattering",
    "nft",
    "reflectometry",
]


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
    equation: Literal["focusing", "defocusing", "kdv"] = "focusing",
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
    right. The bound states are the zeros of a above the real axis. For kdv, q is real, and the solution of -f'' + q f =
    xi^2 f that is exp(-i xi t) on the left is a exp(-i xi t) + b exp(i xi t) on the right.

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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class InverseNftResult(ToolResult):
    """What `inverse_nft` returns.

    Attributes:
        q: the signal at each t.
        error: the changes in q from half the step, a wider time window and other rounding, over max|q|.
    """

    _tool = ("scattering", "inverseNft")

    q: ComplexArray


def inverse_nft(
    *,
    equation: Literal["focusing", "defocusing"] = "focusing",
    t: ArrayLike,
    band: ArrayLike | None = None,
    b: FunctionOrSamples | None = None,
    reflection: FunctionOrSamples | None = None,
    bound_states: ArrayLike | None = None,
    norming_constants: ArrayLike | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
    backend: Backend | None = None,
    threads: int | None = None,
    host_below: int | None = None,
    adapter: str | None = None,
) -> InverseNftResult:
    """The signal that has a given nonlinear Fourier spectrum.

    Inverts nft for the NLS equation i q_z + q_tt + 2 sigma |q|^2 q = 0. The radiation is given by b or by reflection,
    on band, and is zero outside it. Solitons are given by bound_states with norming_constants, and need the focusing
    equation. Either part may be left out.

    Args:
        equation: sigma = 1 or -1.
        t: the times at which q is wanted.
        band: the range of xi on which b or reflection is given. A pair (from, to).
        b: the scattering coefficient b; below 1 in modulus when focusing. A formula in xi; a callable; or samples.
        reflection: b / a, in place of b; below 1 in modulus when defocusing. A formula in xi; a callable; or samples.
        bound_states: the zeros of a above the real axis, all distinct.
        norming_constants: for each bound state, the b_j of phi = b_j psi.
        tolerance: the largest `error` accepted. Default 1e-8.
        on_progress: called with a `Progress`, in the calling thread.
        backend, threads, host_below, adapter: where the work runs. Default: the CPU.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(InverseNftResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class KdvSolitonsResult(ToolResult):
    """What `kdv_solitons` returns.

    Attributes:
        kappa: the bound states, at the energies -kappa^2, largest first.
        c2: the squared norming constants.
        phase: the phase of each soliton at large t.
        u: the solitons at each t and x, without the radiation.
        shape: the number of times, and of places.
        error: the change in kappa, and the relative change in c2, at a second meeting point and resolution.
    """

    _tool = ("scattering", "kdvSolitons")

    kappa: Array
    c2: Array
    phase: Array
    u: Array | None = None
    shape: tuple[int, ...] | None = None


def kdv_solitons(
    *,
    edges: ArrayLike | None = None,
    heights: ArrayLike | None = None,
    potential: FunctionOrSamples | None = None,
    interval: ArrayLike | None = None,
    x: ArrayLike | None = None,
    t: ArrayLike | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
) -> KdvSolitonsResult:
    """The solitons that come out of a profile under the KdV equation.

    For u_t - 6 u u_x + u_xxx = 0, finds every bound state of the profile u(x, 0), and so the size and phase of each
    soliton. Give edges with heights for steps, or potential with interval; the profile is zero outside. With x and t it
    also gives the solitons there, without the radiation.

    Args:
        edges: the n + 1 rising edges of n steps.
        heights: the height of each step; wells are negative.
        potential: the profile, as a function of x or equally spaced samples. A formula in x; a callable; or samples.
        interval: where potential is given. A pair (from, to).
        x: the places at which to give u.
        t: the times at which to give u; 0 if left out.
        tolerance: the largest `error` accepted. Default 1e-10.
        on_progress: called with a `Progress`, in the calling thread.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(KdvSolitonsResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ReflectometryResult(ToolResult):
    """What `reflectometry` returns.

    Attributes:
        reflected: the wave that comes back out of the front face.
        transmitted: the total field at the back face.
        field: the total field at the depths.
        shape: of field: count by depths.
        error: the change at a second resolution in time and in depth, over the pulse's peak.
    """

    _tool = ("scattering", "reflectometry")

    reflected: Array
    transmitted: Array
    field: Array
    shape: tuple[int, ...]


def reflectometry(
    *,
    layers: Records,
    pulse: FunctionOrSamples,
    step: float,
    count: int,
    source: float | None = None,
    load: float | None = None,
    depths: ArrayLike | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
) -> ReflectometryResult:
    """The echo of a pulse from a layered slab or a cable.

    Sends a pulse into layers whose permittivity and losses may vary with the depth z, and gives the waves at t = 0,
    step, 2 step, .... All units are SI. A layer is a slab under a plane wave, or, with its impedance, a cable.

    Args:
        layers: from front to back. A list of dicts, with the keys:
            length: in metres. Required. Above 0.
            permittivity: relative to that of vacuum. Required. A number; a formula in z; or a callable.
            conductivity: in S/m. A number; a formula in z; or a callable.
            impedance: in ohms, for a cable; a plane wave's if left out. A number; a formula in z; or a callable.
            resistance: in ohms a metre, for a cable. A number; a formula in z; or a callable.
        pulse: the incident wave at z = 0, from rest: a function of t, or count samples. A formula in t; a callable; or
            samples.
        step: the seconds between samples. Above 0.
        count: the number of samples. At least 1 and at most 1048576.
        source: the impedance in front, in ohms; that at the front face if left out. Above 0.
        load: the impedance behind, in ohms; that at the back face if left out. At least 0.
        depths: where the field inside is wanted, in metres.
        tolerance: the largest `error` accepted. Default 1e-8. Some calls are held to a tolerance only if it is given.
        on_progress: called with a `Progress`, in the calling thread.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(ReflectometryResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ImpedanceProfileResult(ToolResult):
    """What `impedance_profile` returns.

    Attributes:
        delay: one-way, in seconds, at the middle of each layer.
        impedance: in ohms.
        permittivity: relative to that of vacuum.
        depth: in metres.
        error: the largest gap between the windowed step response of the data and that of the unsmoothed profile.
    """

    _tool = ("scattering", "impedanceProfile")

    delay: Array
    impedance: Array
    permittivity: Array | None = None
    depth: Array | None = None


def impedance_profile(
    *,
    touchstone: FileText | None = None,
    frequencies: ArrayLike | None = None,
    s11: ArrayLike | None = None,
    reflected: ArrayLike | None = None,
    step: float | None = None,
    pulse: FunctionOrSamples | None = None,
    source: float | None = None,
    rise_time: float | None = None,
    permittivity: float | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
    backend: Backend | None = None,
    threads: int | None = None,
    host_below: int | None = None,
    adapter: str | None = None,
) -> ImpedanceProfileResult:
    """The impedance along a line, or the permittivity in a slab, from its echo or S11.

    Strips a lossless line layer by layer, which undoes the multiple echoes that distort a plain step response. Give
    touchstone; or frequencies and s11; or reflected and step, with the pulse unless reflected is the impulse response.
    All units are SI.

    Args:
        touchstone: a Touchstone file, for its S11. A pathlib.Path, or the file's text.
        frequencies: of a sweep, in Hz.
        s11: the reflection at each frequency.
        reflected: the echo at t = 0, step, 2 step, ...
        step: the seconds between the echo's samples. Above 0.
        pulse: the incident wave: a function of t, or samples at the echo's times. A formula in t; a callable; or
            samples.
        source: the impedance that the reflection refers to, in ohms; the file's, or 50, if left out. Above 0 and at
            most 1e15.
        rise_time: the 10-90% round-trip rise of the smoothing, in seconds; 1.5 over the top frequency if left out. At
            least 0.
        permittivity: that of the medium in front of a slab, to get the slab's own against depth. Above 0.
        tolerance: the largest `error` accepted. Default 0.01. Some calls are held to a tolerance only if it is given.
        on_progress: called with a `Progress`, in the calling thread.
        backend, threads, host_below, adapter: where the work runs. Default: the CPU.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(ImpedanceProfileResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MediumScatteringResult(ToolResult):
    """What `medium_scattering` returns.

    Attributes:
        scattered: the scattered field or its far field, for each source and receiver.
        shape: [sources, receivers].
        grid: the cells along a side.
        fields: each source's total field at the cell centres, x fastest.
        error: the relative change from a grid half as fine, plus what both grids leave out.
    """

    _tool = ("scattering", "mediumScattering")

    scattered: ComplexArray
    shape: tuple[int, ...]
    grid: int
    fields: ComplexArray | None = None


def medium_scattering(
    *,
    k: float,
    size: float,
    contrast: FunctionOrSamples,
    sources: ArrayLike,
    receivers: ArrayLike,
    incidence: Literal["point", "plane"] | None = None,
    measure: Literal["near", "far"] | None = None,
    grid: int | None = None,
    fields: bool = False,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
    backend: Backend | None = None,
    threads: int | None = None,
    host_below: int | None = None,
    adapter: str | None = None,
) -> MediumScatteringResult:
    """The waves that a penetrable medium scatters, in two or three dimensions.

    Solves Δu + k²(1 + q)u = 0 with outgoing waves and time as exp(-iωt), for each source, and gives the scattered field
    at each receiver. The contrast q is zero outside a centred square or cube. The coordinates of the sources set the
    dimension. Without grid or samples, the grid is doubled until the tolerance is met.

    Args:
        k: the wavenumber outside the medium. Above 0.
        size: the side of the centred square or cube that holds the contrast. At least 1e-30 and at most 1e30.
        contrast: q = n² - 1, with Im q ≥ 0; samples are at the cell centres, x fastest. A formula in x, y, z; a
            callable; or samples.
        sources: points outside the square or cube, or the unit directions of plane waves. An array with one row for
            each point.
        receivers: points outside the square or cube, or the unit directions of far fields. An array with one row for
            each point.
        incidence: what a source is; default point.
        measure: what a receiver takes; default near.
        grid: the cells along a side, at most 128 in 3-D. At least 4 and at most 1024.
        fields: also give each source's total field on the grid.
        tolerance: the largest `error` accepted. Default 0.001. Some calls are held to a tolerance only if it is given.
        on_progress: called with a `Progress`, in the calling thread.
        backend, threads, host_below, adapter: where the work runs. Default: the CPU.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(MediumScatteringResult, locals())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MediumImageResult(ToolResult):
    """What `medium_image` returns.

    Attributes:
        contrast: q at the cell centres, x fastest.
        shape: the cells along each axis.
        error: the relative misfit between the data and the fields of this contrast.
    """

    _tool = ("scattering", "mediumImage")

    contrast: ComplexArray
    shape: tuple[int, ...]


def medium_image(
    *,
    k: ArrayLike | None = None,
    sources: ArrayLike | None = None,
    receivers: ArrayLike | None = None,
    data: ArrayLike | None = None,
    incidence: Literal["point", "plane"] | None = None,
    measure: Literal["near", "far"] | None = None,
    fresnel: FileText | None = None,
    frequencies: ArrayLike | None = None,
    size: float,
    grid: int,
    noise: float = 0.05,
    sparsity: float = 0.3,
    variation: float = 0.1,
    bounds: ArrayLike | None = None,
    tolerance: float | None = None,
    on_progress: OnProgress | None = None,
    backend: Backend | None = None,
    threads: int | None = None,
    host_below: int | None = None,
    adapter: str | None = None,
) -> MediumImageResult:
    """The contrast of a medium, from the waves that it scatters.

    Finds the contrast q of medium_scattering that fits measured fields, and is sparse, flat in patches and within
    bounds. Give k, sources, receivers and data, with time as exp(-iωt); or fresnel, a TM file of the Institut Fresnel's
    2001 database. A strong, wide scatterer needs a list of k that starts low.

    Args:
        k: the wavenumber, or a rising list of them.
        sources: points outside the square or cube, or the unit directions of plane waves. An array with one row for
            each point.
        receivers: points outside the square or cube, or the unit directions of far fields. An array with one row for
            each point.
        data: the scattered field, [k, sources, receivers], with NaN where it was not measured.
        incidence: what a source is; default point.
        measure: what a receiver takes; default near.
        fresnel: a Fresnel file; lengths are then in metres. A pathlib.Path, or the file's text.
        frequencies: which frequencies of the Fresnel file to use, in Hz; default all.
        size: the side of the centred square or cube that holds the contrast. At least 1e-30 and at most 1e30.
        grid: the image's cells along a side. At least 4 and at most 1024.
        noise: the relative error of the data, which scales both penalties; below 0.01 it counts as 0.01. At least 0 and
            below 1.
        sparsity: the weight of the mean of |Re q| + |Im q|. At least 0 and at most 1e6.
        variation: the weight of the total variation. At least 0 and at most 1e6.
        bounds: the least and greatest Re q, then Im q; default -1, inf, 0, inf.
        tolerance: the largest `error` accepted. Default 0.05. Some calls are held to a tolerance only if it is given.
        on_progress: called with a `Progress`, in the calling thread.
        backend, threads, host_below, adapter: where the work runs. Default: the CPU.

    Raises:
        InputError: a parameter is wrong, or out of the method's reach.
        ToleranceError: the result is not to be trusted. It is the exception's `best`.
    """
    return _toolkit.run(MediumImageResult, locals())
