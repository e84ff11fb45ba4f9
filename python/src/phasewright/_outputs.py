"""From the engine's replies to Python's types."""

from __future__ import annotations

import dataclasses
import functools
import inspect
import re
import warnings
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import BackendError, InputError, PhasewrightError, PhasewrightWarning, ToleranceError
from ._inputs import QRISP_CONVENTIONS, Fields
from ._types import (
    Angles,
    ChebyshevTarget,
    ChosenPhases,
    Fit,
    GpuStats,
    GqspAngles,
    LaurentTarget,
    NlftPair,
    Phases,
    QrispAngles,
    QualtranAngles,
    Result,
    Series,
    Stats,
    Verification,
)
from ._wording import in_python_terms

T = TypeVar("T")


@functools.lru_cache(maxsize=256)
def snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def _build(kind: type[T], fields: Fields, **converted: object) -> T:
    """Fills a dataclass from the fields that it has. JSON does not tell 1.0 from 1, so the annotations do."""
    given: Fields = {snake_case(name): value for name, value in fields.items()} | converted
    given["warnings"] = tuple(map(in_python_terms, fields.get("warnings", ())))
    known: dict[str, dataclasses.Field[Any]] = vars(kind)["__dataclass_fields__"]
    floats = ("float", "float | None")
    return kind(**{name: float(v) if known[name].type in floats else v for name, v in given.items() if name in known})


def complex_array(parts: Fields) -> NDArray[np.complex128]:
    array = np.empty(len(parts["re"]), np.complex128)
    array.real, array.imag = parts["re"], parts["im"]
    return array


def _phases(phases: Any, convention: str) -> Phases:
    if isinstance(phases, np.ndarray):
        return phases
    if "psi" in phases:
        return GqspAngles(**phases)
    if convention != "pennylane-gqsp":
        kind = QrispAngles if convention in QRISP_CONVENTIONS else QualtranAngles
        return kind(phases["theta"], phases["phi"], float(phases["lambda"]))
    rows = np.zeros((3, len(phases["phi"])))
    rows[0], rows[1], rows[2, 0] = phases["theta"], phases["phi"], phases["lambda"]
    return rows


def result(fields: Fields) -> Result[Any]:
    gpu = fields["stats"].get("gpu")
    return _build(
        Result,
        fields,
        phases=_phases(fields["phases"], fields["convention"]),
        stats=_build(Stats, fields["stats"], gpu=gpu and _build(GpuStats, gpu)),
    )


def angles(fields: Fields) -> Angles:
    return _build(Angles, fields, phases=_phases(fields["phases"], fields["convention"]))


def chosen_phases(fields: Fields) -> ChosenPhases:
    return _build(ChosenPhases, fields, phases=_phases(fields["phases"], "gqsp"))


def series(fields: Fields) -> Series:
    return _build(Series, fields, coefficients=complex_array(fields["coefficients"]))


def pair(fields: Fields) -> NlftPair:
    return _build(NlftPair, fields, a=series(fields["a"]), b=series(fields["b"]))


def target(fields: Fields) -> ChebyshevTarget | LaurentTarget:
    if fields["basis"] == "laurent":
        return _build(LaurentTarget, fields, coefficients=complex_array(fields["coefficients"]))
    return _build(ChebyshevTarget, fields)


def _fit(fields: Fields) -> Fit:
    fit = Fit(fields["convention"], float(fields["error"]))
    for name in ("factor", "phase", "approximationError"):
        if name in fields:
            setattr(fit, snake_case(name), float(fields[name]))
    return fit


def verification(fields: Fields) -> Verification:
    fits = fields.get("fits")
    return _build(Verification, fields, fits=fits and _fit(fits))


def exception(failure: Fields) -> PhasewrightError:
    name, message = failure.get("name"), in_python_terms(failure["message"])
    if name == "InputError":
        return InputError(message, snake_case(failure.get("parameter", "")) or None)
    if name == "ToleranceError":
        return ToleranceError(message, result(failure["best"]) if "best" in failure else None)
    return BackendError(message) if name == "BackendError" else PhasewrightError(message)


def warn(messages: Iterable[str]) -> None:
    """Each warning points at the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("phasewright."):
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, PhasewrightWarning, stacklevel=level)
