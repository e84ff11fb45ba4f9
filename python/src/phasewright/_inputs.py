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
from ._types import Angles, ChebyshevTarget, GqspAngles, LaurentTarget, NumpySeries, QrispAngles, Result, Series
from ._wire import Packed

QRISP_CONVENTIONS = ("qrisp", "nlft-qsp-gqsp")
GQSP_CONVENTIONS = ("gqsp", "qualtran", "pennylane-gqsp", *QRISP_CONVENTIONS)
#: The format tag of results and targets.
FORMAT = "phasewright/1"
#: How far NumPy's change of basis may move a polynomial: half the default tolerance.
CONVERSION_TOLERANCE = 5e-13

Fields = dict[str, Any]


def camel_case(fields: Mapping[str, Any]) -> Fields:
    def rename(name: str) -> str:
        first, *rest = name.split("_")
        return first + "".join(word.title() for word in rest)

    return {rename(name): value for name, value in fields.items()}


def number_array(value: object, name: str) -> NDArray[Any]:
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


def numbers_or_mask(value: Any, name: str) -> NDArray[Any]:
    """A mask, such as `r < 1`, counts as zeros and ones."""
    is_mask = isinstance(value, bool) or getattr(value, "dtype", None) == np.dtype(bool)
    return number_array(value * 1.0 if is_mask else value, name)


def packed_parts(array: NDArray[Any]) -> Fields:
    """Row-major copies, which the caller cannot change afterwards."""
    parts = {"re": array.real, "im": array.imag} if array.dtype.kind == "c" else {"re": array}
    return {key: Packed(np.array(part, np.float64, order="C").ravel()) for key, part in parts.items()}


def _row(value: object, name: str) -> NDArray[Any]:
    array = number_array(value, name)
    if array.ndim != 1:
        raise InputError(f"{name} must be one list of numbers, and its shape is {array.shape}.", name)
    if array.size == 0:
        raise InputError(f"{name} is empty: it needs at least one number.", name)
    return array


def real_row(value: object, name: str) -> Packed:
    array = _row(value, name)
    if array.dtype.kind == "c" and array.imag.any():
        raise InputError(f"{name} has imaginary parts, and must be real.", name)
    return Packed(np.ascontiguousarray(array.real, dtype=np.float64))


def _complex_row(value: object, name: str) -> dict[str, Packed]:
    array = _row(value, name)
    return {"re": real_row(array.real, name), "im": real_row(array.imag, name)}


def one_number(value: object, name: str) -> complex:
    if isinstance(value, (float, numbers.Real, np.bool_)):
        return float(value)
    array = number_array(value, name)
    if array.size != 1:
        raise InputError(f"{name} must be one number, not {value!r:.60}.")
    return complex(array.item())


def real_number(value: object, name: str) -> float:
    number = one_number(value, name)
    if number.imag:
        raise InputError(f"{name} must be one real number, not {value!r:.60}.")
    return number.real


def _read_series(series: NumpySeries, gqsp: bool) -> tuple[str, object]:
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


def refuse_beside(what: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} does not apply to {what}.", name)


def _own_fields(value: object) -> Fields:
    """A result's or target's fields, as the engine has them."""
    fields = camel_case(vars(value))
    return fields | {"warnings": fields.get("warnings") or None}


def target_fields(target: ChebyshevTarget | LaurentTarget) -> Fields:
    fields = {"format": FORMAT, "basis": "chebyshev"} | _own_fields(target)
    if isinstance(target, LaurentTarget):
        return fields | {"basis": "laurent", "coefficients": _complex_row(target.coefficients, "coefficients")}
    if target.closed_form is not None:
        fields["closedForm"] = real_row(target.closed_form, "closed_form")
    return fields | {"coefficients": real_row(target.coefficients, "coefficients")}


def series_fields(series: object, name: str) -> Fields:
    """A bare list starts at the power 0."""
    if isinstance(series, Series | LaurentTarget):
        return {"coefficients": _complex_row(series.coefficients, name), "lowestPower": series.lowest_power}
    if isinstance(series, np.poly1d):
        series = series.coeffs[::-1]
    elif isinstance(series, NumpySeries):
        _, series = _read_series(series, gqsp=True)
    return {"coefficients": _complex_row(series, name), "lowestPower": 0}


def polynomial_fields(
    polynomial: object,
    gqsp: bool,
    basis: str | None = None,
    parity: str | None = None,
    lowest_power: int | None = None,
) -> Fields:
    if isinstance(polynomial, ChebyshevTarget | LaurentTarget):
        refuse_beside("a target", basis=basis, parity=parity, lowest_power=lowest_power)
        if gqsp and isinstance(polynomial, ChebyshevTarget):
            raise InputError("This target is a real polynomial in x, and GQSP takes one in z.", "polynomial")
        return target_fields(polynomial)
    if isinstance(polynomial, Series):
        refuse_beside("a Series", basis=basis, parity=parity, lowest_power=lowest_power)
        return {"gqsp": _complex_row(polynomial.coefficients, "polynomial"), "lowestPower": polynomial.lowest_power}

    if isinstance(polynomial, np.poly1d):
        polynomial = Polynomial(polynomial.coeffs[::-1])
    if isinstance(polynomial, NumpySeries):
        refuse_beside("a NumPy polynomial", basis=basis, parity=parity)
        basis, polynomial = _read_series(polynomial, gqsp)

    if gqsp:
        refuse_beside("GQSP, which takes powers of z", basis=None if basis == "monomial" else basis, parity=parity)
        return {"gqsp": _complex_row(polynomial, "polynomial"), "lowestPower": lowest_power}
    refuse_beside("real QSP", lowest_power=lowest_power)
    if basis not in (None, "chebyshev", "monomial"):
        raise InputError(f"basis must be 'chebyshev' or 'monomial', not {basis!r:.60}.", "basis")
    array = _row(polynomial, "polynomial")
    # The engine decides whether imaginary parts are rounding noise.
    pack = _complex_row if array.dtype.kind == "c" and array.imag.any() else real_row
    return {basis or "chebyshev": pack(array, "polynomial"), "parity": parity}


def _phase_fields(phases: object) -> Packed | Fields:
    if isinstance(phases, GqspAngles):
        return {"psi": real_row(phases.psi, "psi"), "phi": real_row(phases.phi, "phi")}
    if (
        isinstance(phases, tuple | list)
        and len(phases) == 3
        and [np.isscalar(p) for p in phases] == [False, False, True]
    ):
        theta, phi, first = phases
    elif (array := number_array(phases, "phases")).ndim == 2 and len(array) == 3:
        theta, phi, lambdas = array
        if lambdas.size == 0 or lambdas[1:].any():
            raise InputError("The last row of pennylane-gqsp angles must be (lambda, 0, ..., 0).", "phases")
        first = lambdas[0]
    else:
        return real_row(array, "phases")
    return {"theta": real_row(theta, "theta"), "phi": real_row(phi, "phi"), "lambda": real_number(first, "lambda")}


def angle_fields(angles: object, convention: str | None = None, degree: int | None = None) -> Fields:
    """`convention` and `degree` describe bare angles. A result names its own."""
    if isinstance(angles, Angles):
        second = None if angles.degree is None else degree
        refuse_beside("Angles that name their own", convention=convention, degree=second)
        known = degree if angles.degree is None else angles.degree
        return _own_fields(angles) | {"phases": _phase_fields(angles.phases), "degree": known}
    if isinstance(angles, QrispAngles):
        if convention not in (None, *QRISP_CONVENTIONS):
            raise InputError(f"QrispAngles are in the convention 'qrisp', not {convention!r:.60}.", "convention")
        convention = convention or "qrisp"
    if not isinstance(angles, Result):
        return {"phases": _phase_fields(angles), "convention": convention, "degree": degree}
    refuse_beside("a result, which names its own", convention=convention, degree=degree)
    stats = asdict(angles.stats)
    stats["gpu"] = stats["gpu"] and camel_case(stats["gpu"])
    head = {"format": FORMAT, "convention": angles.convention, "degree": angles.degree}
    return head | _own_fields(angles) | {"phases": _phase_fields(angles.phases), "stats": stats}


def subject_fields(subject: object) -> Fields:
    """Angles or a target, to be saved, drawn or evaluated."""
    if isinstance(subject, Result | Angles):
        fields = angle_fields(subject)
        return fields | {"lowestPower": subject.lowest_power or None}
    if not isinstance(subject, ChebyshevTarget | LaurentTarget):
        raise InputError(
            f"Expected a result, Angles or a target, not {type(subject).__name__}. For a bare array, use numpy.save."
        )
    require_finite(subject.coefficients, "coefficients")
    return target_fields(subject)


def require_finite(value: object, name: str) -> None:
    if not np.isfinite(number_array(value, name)).all():
        raise InputError(f"{name} must be finite, and has NaN or infinity.", name)
