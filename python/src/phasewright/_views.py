"""The values and the plot of a result or target, from the engine."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _outputs
from ._calls import call
from ._child import supervisor
from ._errors import InputError
from ._inputs import number_array, real_row, require_finite, series_fields, subject_fields
from ._types import Angles, Array, ChebyshevTarget, LaurentTarget, Result, Series
from ._wire import Packed

#: How far rounding may have put x beyond 1, or z off the circle, as with a computed eigenvalue.
SLACK = 1e-13
#: A notebook draws up to this many angles or coefficients unasked.
MOST_DRAWN = 2**17
#: How long it waits for a result's target to be built again. After that the plot goes without it.
PATIENCE_MILLISECONDS = 2000


def _on_interval(x: object) -> Array:
    array = number_array(x, "x")
    if array.dtype.kind == "c" and array.imag.any():
        raise InputError("x must be real. For GQSP, pass points of the unit circle as z=...", "x")
    points = array.real.astype(np.float64)
    if not (inside := np.abs(points) <= 1 + SLACK).all():
        raise InputError(f"x must lie in [-1, 1], unlike {points[~inside][0]}.", "x")
    return np.asarray(np.clip(points, -1, 1))


def _on_circle(z: object) -> Array:
    """The angles of the points."""
    points = number_array(z, "z").astype(np.complex128)
    if not (near := np.abs(np.abs(points) - 1) <= SLACK).all():
        raise InputError(f"z must lie on the unit circle, unlike {points[~near][0]}. Pass z / abs(z).", "z")
    return np.asarray(np.angle(points))


def evaluate(subject: object, x: object, z: object) -> Any:
    if (x is None) == (z is None):
        raise TypeError("Give x, or for GQSP z, but not both.")
    if isinstance(subject, Series):
        require_finite(subject.coefficients, "coefficients")
        fields = series_fields(subject, "coefficients")
    else:
        fields = subject_fields(subject)
    is_complex = not isinstance(fields.get("phases") or fields["coefficients"], Packed)
    if z is None:
        points = np.asarray(np.arccos(_on_interval(x))) if is_complex else _on_interval(x)
    elif is_complex:
        points = _on_circle(z)
    else:
        raise InputError("z applies to GQSP. This polynomial is real, and takes x.", "z")
    if points.size == 0:
        return np.empty(points.shape, complex if is_complex else float)
    values = call("evaluate", {}, subject=fields, points=real_row(points.ravel(), "x"))
    return (_outputs.complex_array(values) if is_complex else values).reshape(points.shape)[()]


def is_quick_to_draw(subject: object) -> bool:
    """Not if it is long, nor if it would have to wait for another call."""
    if isinstance(subject, ChebyshevTarget | LaurentTarget):
        length = len(subject.coefficients)
    else:
        assert isinstance(subject, Result | Angles)
        phases = subject.phases
        length = len(phases[0]) if isinstance(phases, tuple) else np.shape(phases)[-1]
    return length <= MOST_DRAWN and not supervisor.busy


def picture(subject: object) -> str:
    return str(call("picture", {"patience": PATIENCE_MILLISECONDS}, subject=subject_fields(subject)))
