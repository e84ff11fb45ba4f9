"""From what users pass to what the engine takes. Whatever could be read in two ways is refused."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.polynomial.chebyshev import chebpts1
from numpy.typing import NDArray

from ._errors import InputError
from ._types import ChebyshevTarget, GqspAngles, LaurentTarget, Result, Series
from ._wire import Packed

GQSP_CONVENTIONS = ("gqsp", "qualtran", "pennylane-gqsp")
#: How far NumPy's change of basis may move a polynomial: half the default tolerance.
CONVERSION_TOLERANCE = 5e-13

Fields = dict[str, Any]


def camel_case(fields: Mapping[str, Any]) -> Fields:
    def rename(name: str) -> str:
        first, *rest = name.split("_")
        return first + "".join(word.title() for word in rest)

    return {rename(name): value for name, value in fields.items()}


def _numbers(value: object, name: str) -> NDArray[Any]:
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries.", name)
    try:
        array = np.asarray(value)
        # Fractions, and the numbers of mpmath and SymPy.
        if array.dtype == object and all(isinstance(entry, numbers.Number) for entry in array.flat):
            array = array.astype(complex)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold numbers: {error}", name) from error
    if array.dtype.kind not in "iufc":
        raise InputError(f"{name} must hold numbers, not {value!r:.60}.", name)
    return array


def _row(value: object, name: str) -> NDArray[Any]:
    array = _numbers(value, name)
    if array.ndim != 1:
        raise InputError(f"{name} must be one list of numbers, and its shape is {array.shape}.", name)
    if array.size == 0:
        raise InputError(f"{name} is empty: it needs at least one number.", name)
    return array


def _real_row(value: object, name: str, advice: str = "") -> Packed:
    array = _row(value, name)
    if array.dtype.kind == "c" and array.imag.any():
        raise InputError(f"{name} has imaginary parts, and must be real.{advice}", name)
    return Packed(np.ascontiguousarray(array.real, dtype=np.float64))


def _complex_row(value: object, name: str) -> dict[str, Packed]:
    array = _row(value, name)
    return {"re": _real_row(array.real, name), "im": _real_row(array.imag, name)}


def real_number(value: object, name: str) -> float:
    if isinstance(value, (float, numbers.Real, np.bool_)):
        return float(value)
    array = _numbers(value, name)
    if array.size != 1 or array.imag.any():
        raise InputError(f"{name} must be one real number, not {value!r:.60}.")
    return float(array.real.item())


def _read_series(series: Series, gqsp: bool) -> tuple[str, object]:
    """The basis and coefficients of x -> series(x), which differ from `coef` if the domain is not the window."""
    unmapped = np.array_equal(series.domain, series.window)
    if unmapped and isinstance(series, Polynomial):
        return "monomial", series.coef
    if gqsp:
        raise InputError("GQSP takes coefficients of powers of z: a list, or a Polynomial with its default domain.")
    if unmapped and isinstance(series, Chebyshev):
        return "chebyshev", series.coef
    if not unmapped and not min(series.domain) <= -1 < 1 <= max(series.domain):
        raise InputError(
            f"The polynomial's domain is {series.domain}, and QSP acts on [-1, 1]. For the same function there, pass "
            "p.convert(kind=Chebyshev). To stretch the domain onto [-1, 1], pass "
            "Chebyshev(p.convert(kind=Chebyshev, domain=p.domain).coef).",
            "polynomial",
        )
    converted = series.convert(kind=Chebyshev)
    points = chebpts1(2 * len(series))
    drift = np.abs(converted(points) - series(points)).max()
    if drift > CONVERSION_TOLERANCE:
        raise InputError(
            f"Converting this {type(series).__name__} object to the Chebyshev basis on [-1, 1] moves it by "
            f"{drift:.1e}. If that will do, pass p.convert(kind=Chebyshev).",
            "polynomial",
        )
    return "chebyshev", converted.coef


def take_form(options: Fields) -> Fields:
    """Removes and returns the options that say how to read coefficients."""
    return {name: options.pop(name, None) for name in ("basis", "parity", "lowest_power")}


def _refuse_beside(what: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} does not apply to {what}.", name)


def polynomial_fields(
    polynomial: object, gqsp: bool, basis: str | None, parity: str | None, lowest_power: int | None
) -> Fields:
    if isinstance(polynomial, ChebyshevTarget | LaurentTarget):
        _refuse_beside("a target", basis=basis, parity=parity, lowest_power=lowest_power)
        fields = camel_case(vars(polynomial))
        if isinstance(polynomial, LaurentTarget):
            return fields | {"basis": "laurent", "coefficients": _complex_row(polynomial.coefficients, "coefficients")}
        if gqsp:
            raise InputError("This target is a real polynomial in x, and GQSP takes one in z.", "polynomial")
        if polynomial.closed_form is not None:
            fields["closedForm"] = _real_row(polynomial.closed_form, "closed_form")
        return fields | {"basis": "chebyshev", "coefficients": _real_row(polynomial.coefficients, "coefficients")}

    if isinstance(polynomial, np.poly1d):
        polynomial = Polynomial(polynomial.coeffs[::-1])
    if isinstance(polynomial, Series):
        _refuse_beside("a NumPy polynomial", basis=basis, parity=parity)
        basis, polynomial = _read_series(polynomial, gqsp)

    if gqsp:
        _refuse_beside("GQSP, which takes powers of z", basis=None if basis == "monomial" else basis, parity=parity)
        return {"gqsp": _complex_row(polynomial, "polynomial"), "lowestPower": lowest_power}
    _refuse_beside("real QSP", lowest_power=lowest_power)
    if basis not in (None, "chebyshev", "monomial"):
        raise InputError(f"basis must be 'chebyshev' or 'monomial', not {basis!r:.60}.", "basis")
    advice = " For a complex polynomial on the unit circle, pass gqsp=True."
    return {basis or "chebyshev": _real_row(polynomial, "polynomial", advice), "parity": parity}


def _phase_fields(phases: object) -> Packed | Fields:
    if isinstance(phases, GqspAngles):
        return {"psi": _real_row(phases.psi, "psi"), "phi": _real_row(phases.phi, "phi")}
    if (
        isinstance(phases, tuple | list)
        and len(phases) == 3
        and [np.isscalar(p) for p in phases] == [False, False, True]
    ):
        theta, phi, first = phases
    elif (array := _numbers(phases, "phases")).ndim == 2 and len(array) == 3:
        theta, phi, lambdas = array
        if lambdas.size == 0 or lambdas[1:].any():
            raise InputError("The last row of pennylane-gqsp angles must be (lambda, 0, ..., 0).", "phases")
        first = lambdas[0]
    else:
        return _real_row(array, "phases")
    return {"theta": _real_row(theta, "theta"), "phi": _real_row(phi, "phi"), "lambda": real_number(first, "lambda")}


def angle_fields(angles: object, convention: str | None, degree: int | None) -> Fields:
    """`convention` and `degree` describe bare angles. A result names its own."""
    if not isinstance(angles, Result):
        return {"phases": _phase_fields(angles), "convention": convention, "degree": degree}
    _refuse_beside("a result, which names its own", convention=convention, degree=degree)
    stats = asdict(angles.stats)
    stats["gpu"] = stats["gpu"] and camel_case(stats["gpu"])
    return camel_case(vars(angles)) | {"phases": _phase_fields(angles.phases), "stats": stats}
