"""Files, through the readers and writers of the command. docs/formats.md describes them."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.polynomial import Polynomial

from . import _outputs
from ._calls import call
from ._errors import InputError
from ._inputs import Fields, polynomial_fields, refuse_beside, subject_fields
from ._types import (
    Angles,
    ChebyshevTarget,
    Convention,
    LaurentTarget,
    OnProgress,
    Parity,
    PolynomialInput,
    Result,
    Series,
    ToolResult,
)
from ._wording import in_python_terms

#: A file without all of these is no result, whatever its tag says.
RESULT_FIELDS = {"format", "degree", "scale", "error", "tolerance", "method", "backend", "stats"}


def _absolute(path: str | os.PathLike[str]) -> str:
    """The engine stays in the folder that it started in."""
    name = os.fsdecode(path)
    name = name if os.path.isabs(name) else os.path.join(os.getcwd(), name)
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in name):
        raise InputError(f"The path {name!r} must be valid Unicode, without a null character.", "path")
    return name


def _polynomial(fields: Fields) -> Any:
    if "coefficients" in fields:
        return _outputs.target(fields)
    if "gqsp" in fields:
        return Series(_outputs.complex_array(fields["gqsp"]), fields.get("lowestPower", 0))
    listed = fields["monomial" if "monomial" in fields else "chebyshev"]
    coefficients = listed = _outputs.complex_array(listed) if isinstance(listed, dict) else listed
    if "parity" in fields:
        first = int(fields["parity"] == "odd")
        coefficients = np.zeros(first + 2 * len(listed) - 1, listed.dtype)
        coefficients[first::2] = listed
    return Polynomial(coefficients) if "monomial" in fields else coefficients


def _angles(fields: Fields, path: str) -> Result[Any] | Angles:
    if not fields.keys() >= RESULT_FIELDS:
        return _outputs.angles(fields)
    try:
        return _outputs.result(fields)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f'{path}: The result\'s field "stats" or "warnings" is damaged.') from error


def load(
    path: str | os.PathLike[str],
    *,
    key: str | None = None,
    convention: Convention | None = None,
    degree: int | None = None,
    basis: Literal["chebyshev", "monomial"] | None = None,
    parity: Parity | None = None,
    gqsp: bool = False,
    lowest_power: int | None = None,
    on_progress: OnProgress | None = None,
) -> Any:
    """Reads any file that the command reads: JSON, .npy, .npz, CSV, text, .mat, HDF5 or .xlsx, also under gzip.

    Args:
        key: The list to take from a file that holds several.
        convention, degree: The file holds angles in this convention. A "reduced" list also needs its degree.
        basis, parity, gqsp: The file holds a polynomial in this form, as for `solve`.
        lowest_power: For GQSP, that of the polynomial, or of the one that the angles were found for. Only JSON
            records it for angles. Without it, calling them gives z^(-lowest_power) times that polynomial.

    Returns:
        A `Result` or a target, for a file that was saved from one as JSON. Its `error` is the file's own claim.
        `Angles`, for other angles whose convention the file or `convention` names.
        A `Series` for GQSP coefficients, and a NumPy `Polynomial` for powers of x.
        An array, for a bare list and for Chebyshev coefficients, of which it then has all.

    Raises:
        InputError: The file cannot be read, could be read in two ways, or contradicts a keyword.
    """
    name = _absolute(path)
    form = {"basis": basis, "parity": parity, "gqsp": bool(gqsp) or None}
    if convention is not None:
        refuse_beside("angles", **form)
    for option, value, choices in (("basis", basis, ("chebyshev", "monomial")), ("parity", parity, ("even", "odd"))):
        if value is not None and value not in choices:
            raise InputError(f"{option} must be {choices[0]!r} or {choices[1]!r}, not {value!r:.60}.", option)
    for option, number in (("degree", degree), ("lowest_power", lowest_power)):
        if number is not None and not isinstance(number, int | np.integer):
            raise InputError(f"{option} must be a whole number, not {number!r:.60}.", option)
    if key is not None and not isinstance(key, str):
        raise InputError(f"key must be a name, not {key!r:.60}.", "key")

    options = {"key": key, "convention": convention, "degree": degree, "lowest_power": lowest_power, **form}
    reply = call("load", {**options, "on_progress": on_progress}, path=name)
    loaded = _angles(reply["angles"], name) if "angles" in reply else _polynomial(reply["polynomial"])
    _outputs.warn([*map(in_python_terms, reply["warnings"]), *getattr(loaded, "warnings", ())])
    return loaded


def save(
    value: Result[Any] | Angles | ChebyshevTarget | LaurentTarget | ToolResult,
    path: str | os.PathLike[str],
    *,
    polynomial: PolynomialInput | None = None,
    on_progress: OnProgress | None = None,
) -> None:
    """Writes a result, angles or a target as the command does, in the format that the extension names.

    .json keeps every field. .npy, .csv and .txt keep the numbers alone, without `scale`, `convention` or the
    `lowest_power` of angles. .qasm is the circuit of a result in OpenQASM 3, and .svg is the plot.

    A tool's result goes to .json, .csv, .npy or .svg. Tables after its first go beside the file, under their own names.

    The file appears whole or not at all: one that exists is replaced only once the new one is complete.

    Args:
        polynomial: For the plot of angles, what they should produce. Default: the target that they record, if any.
    """
    if isinstance(value, str | os.PathLike):
        raise TypeError("save() takes the value first, and then the path.")
    name = _absolute(path)
    if isinstance(value, ToolResult):
        from ._toolkit import finished

        refuse_beside("a tool's result", polynomial=polynomial)
        operation, arguments = "saveTool", finished(value)
    else:
        subject, fields = subject_fields(value), None
        if "phases" not in subject:
            refuse_beside("a target", polynomial=polynomial)
        elif polynomial is not None:
            fields = polynomial_fields(polynomial, isinstance(subject["phases"], dict))
        operation, arguments = "save", {"subject": subject, "polynomial": fields}
    writer = call("processId", {})
    try:
        call(operation, {"on_progress": on_progress}, path=name, **arguments)
    except InputError:
        raise
    except BaseException:
        # An engine that is killed, as by Ctrl-C, leaves the unfinished file of src/cli/output-file.ts behind.
        with contextlib.suppress(OSError):
            for unfinished in Path(name).resolve().parent.glob(f".phasewright-{writer}-*.tmp"):
                unfinished.unlink()
        raise
