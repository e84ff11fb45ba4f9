"""From the engine's replies to Python's types."""

from __future__ import annotations

import dataclasses
import functools
import re
import warnings
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import BackendError, InputError, PhasewrightError, PhasewrightWarning, ToleranceError
from ._inputs import Fields
from ._types import (
    ChebyshevTarget,
    Fit,
    GpuStats,
    GqspAngles,
    LaurentTarget,
    Phases,
    QualtranAngles,
    Result,
    Stats,
    Verification,
)

T = TypeVar("T")

FLAG = re.compile(
    r"--(?P<name>gqsp|parity|scale|tolerance|method|backend|max-iterations)\b( (?P<value>\d[\d.e-]*|auto|nlfft|cpu)\b)?"
)


@functools.lru_cache(maxsize=256)
def snake_case(name: str) -> str:
    return re.sub("[A-Z]", lambda capital: f"_{capital[0].lower()}", name)


def _build(kind: type[T], fields: Fields, **converted: object) -> T:
    """Fills a dataclass from the fields that it has. JSON does not tell 1.0 from 1, so the annotations do."""
    given: Fields = {snake_case(name): value for name, value in fields.items()} | converted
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
        return QualtranAngles(phases["theta"], phases["phi"], float(phases["lambda"]))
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
        warnings=tuple(map(_with_keywords, fields.get("warnings", ()))),
    )


def target(fields: Fields) -> ChebyshevTarget | LaurentTarget:
    if fields["basis"] == "laurent":
        return _build(LaurentTarget, fields, coefficients=complex_array(fields["coefficients"]))
    return _build(ChebyshevTarget, fields)


def verification(fields: Fields) -> Verification:
    fits = fields.get("fits")
    return _build(Verification, fields, fits=fits and Fit(fits["convention"], float(fits["error"])))


def _with_keywords(message: str) -> str:
    """The engine's advice names the command's flags."""

    def keyword(match: re.Match[str]) -> str:
        name, value = match["name"].replace("-", "_"), match["value"]
        if name == "gqsp":
            return "gqsp=True"
        return f"`{name}`" if value is None else f"{name}={value}" if value[0].isdigit() else f'{name}="{value}"'

    return FLAG.sub(keyword, message)


def exception(failure: Fields) -> PhasewrightError:
    name, message = failure.get("name"), _with_keywords(failure["message"])
    if name == "InputError":
        return InputError(message, snake_case(failure.get("parameter", "")) or None)
    if name == "ToleranceError":
        return ToleranceError(message, result(failure["best"]) if "best" in failure else None)
    return BackendError(message) if name == "BackendError" else PhasewrightError(message)


def warn(messages: Iterable[str]) -> None:
    """Call from a public function: the warning then points at its caller."""
    for message in messages:
        warnings.warn(message, PhasewrightWarning, stacklevel=3)
