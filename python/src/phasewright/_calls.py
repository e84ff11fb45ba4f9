"""The calls on one polynomial or one set of angles."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import ArrayLike

from . import _outputs
from ._child import supervisor
from ._inputs import (
    GQSP_CONVENTIONS,
    Fields,
    angle_fields,
    camel_case,
    polynomial_fields,
    real_row,
    refuse_beside,
    take_form,
)
from ._types import (
    AnglesInput,
    Array,
    ArrayConvention,
    CallOptions,
    ChosenPhases,
    Convention,
    GqspAngles,
    LaurentTarget,
    PolynomialInput,
    PolynomialOptions,
    QrispAngles,
    QrispConvention,
    QualtranAngles,
    RealInput,
    Result,
    Series,
    SolveOptions,
    Verification,
    VerifyOptions,
)
from ._wire import Message

if TYPE_CHECKING:
    from typing_extensions import Unpack


def exchange(
    operation: str, options: Mapping[str, Any], on_warning: Callable[[str], object] | None = None, **arguments: object
) -> Fields:
    """Runs one of the operations in src/cli/pipe/operations.ts. The reply has a `value` or a `failure`."""
    sent = camel_case(options)
    on_progress = sent.pop("onProgress", None)
    request = {"operation": operation, "options": sent, "reportProgress": on_progress is not None, **arguments}
    return supervisor.call(Message(request, on_warning), on_progress)


def call(
    operation: str, options: Mapping[str, Any], on_warning: Callable[[str], object] | None = None, **arguments: object
) -> Any:
    """The operation's value. Its failure is raised."""
    reply = exchange(operation, options, on_warning, **arguments)
    if "failure" in reply:
        raise _outputs.exception(reply["failure"])
    return reply["value"]


def check_keywords(function: str, options: Mapping[str, Any], allowed: type) -> None:
    """Holds `**options` to the TypedDict that describes them."""
    names = vars(allowed)["__optional_keys__"]
    for name in options.keys() - names:
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}; its options are {sorted(names)}")


def fresh_warnings(result: Result[Any], given: Fields) -> list[str]:
    """Those that came with the target or angles `given` have been issued before."""
    return [message for message in result.warnings if message not in (given.get("warnings") or ())]


# fmt: off
@overload
def solve(
    polynomial: RealInput, *, convention: None = None, gqsp: Literal[False] = False, **options: Unpack[SolveOptions]
) -> Result[Array]: ...
@overload
def solve(
    polynomial: LaurentTarget | Series, *, convention: None = None, gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[GqspAngles]: ...
@overload
def solve(
    polynomial: PolynomialInput, *, convention: None = None, gqsp: Literal[True], **options: Unpack[SolveOptions]
) -> Result[GqspAngles]: ...
@overload
def solve(
    polynomial: PolynomialInput, *, convention: ArrayConvention, gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[Array]: ...
@overload
def solve(
    polynomial: PolynomialInput, *, convention: Literal["gqsp"], gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[GqspAngles]: ...
@overload
def solve(
    polynomial: PolynomialInput, *, convention: Literal["qualtran"], gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[QualtranAngles]: ...
@overload
def solve(
    polynomial: PolynomialInput, *, convention: QrispConvention, gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[QrispAngles]: ...
@overload
def solve(
    polynomial: PolynomialInput, *, convention: str | None = None, gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[Any]: ...
# fmt: on
def solve(
    polynomial: PolynomialInput, *, convention: str | None = None, gqsp: bool = False, **options: Unpack[SolveOptions]
) -> Result[Any]:
    """Verified phase factors for a polynomial bounded by 1.

    Args:
        polynomial: A target, a `Series`, a `numpy.polynomial` object, or coefficients in ascending order.
        convention: Default "wx-im", or "gqsp" for GQSP.
        gqsp: The coefficients, which may be complex, belong to powers of z on the unit circle. A GQSP convention
            implies this.
        basis: Of real coefficients: "chebyshev" (the default) or "monomial".
        parity: "even" or "odd", if the list holds only the coefficients of that parity.
        lowest_power: For GQSP, the power of z that the first coefficient belongs to.
        tolerance: Default 1e-12, or degree x 1e-18 where that is larger.
        scale: Multiplies the polynomial before it is solved.
        bits: Rounds every angle to a multiple of 2 pi / 2^bits. The error then binds only if `tolerance` is given.
            "auto" takes the fewest bits that meet it.
        method, max_iterations: Default "auto", and the cap on the steps of an iterative method.
        backend, threads, host_below, adapter: Where the work runs. Default "auto".
        on_progress: Called with a `Progress`, in the calling thread.

    Raises:
        InputError, ToleranceError, BackendError.
    """
    check_keywords("solve", options, SolveOptions)
    sent = {**options, "convention": convention}
    fields = polynomial_fields(polynomial, gqsp or convention in GQSP_CONVENTIONS, **take_form(sent))
    result = _outputs.result(call("solve", sent, polynomial=fields))
    _outputs.warn(fresh_warnings(result, fields))
    return result


def phases_at(
    polynomial: PolynomialInput, indices: ArrayLike, *, gqsp: bool = False, **options: Unpack[PolynomialOptions]
) -> ChosenPhases:
    """The phases with the given indices alone, in the order asked for, of a polynomial given as for `solve`.

    Part of a list has no response to verify, so each phase is found twice, and `discrepancy` must meet `tolerance`.
    """
    check_keywords("phases_at", options, PolynomialOptions)
    sent = dict(options)
    fields = polynomial_fields(polynomial, gqsp, **take_form(sent))
    return _outputs.chosen_phases(call("phasesAt", sent, polynomial=fields, indices=real_row(indices, "indices")))


def verify(
    angles: AnglesInput,
    polynomial: PolynomialInput | None = None,
    *,
    convention: Convention | None = None,
    gqsp: bool = False,
    **options: Unpack[VerifyOptions],
) -> Verification:
    """Measures a result, or any tool's angles in `convention`, against a polynomial given as for `solve`.

    A result that has a `family` and `parameters` needs no polynomial. GQSP angles imply `gqsp`.
    A miss does not raise: the outcome is false, and its `fits` names a reading that does far better, if one does.
    """
    check_keywords("verify", options, VerifyOptions)
    sent = {**options, "convention": convention}
    given, form, fields = angle_fields(angles), take_form(sent), None
    if polynomial is None:
        refuse_beside("a check without a polynomial", **form)
    else:
        fields = polynomial_fields(polynomial, gqsp or isinstance(given["phases"], dict), **form)
    verification = _outputs.verification(call("verify", sent, angles=given, polynomial=fields))
    _outputs.warn(verification.warnings)
    return verification


# fmt: off
@overload
def convert(
    angles: AnglesInput, convention: ArrayConvention, *,
    source: Convention | None = None, degree: int | None = None, **options: Unpack[CallOptions],
) -> Result[Array]: ...
@overload
def convert(
    angles: AnglesInput, convention: Literal["gqsp"], *,
    source: Convention | None = None, degree: int | None = None, **options: Unpack[CallOptions],
) -> Result[GqspAngles]: ...
@overload
def convert(
    angles: AnglesInput, convention: Literal["qualtran"], *,
    source: Convention | None = None, degree: int | None = None, **options: Unpack[CallOptions],
) -> Result[QualtranAngles]: ...
@overload
def convert(
    angles: AnglesInput, convention: QrispConvention, *,
    source: Convention | None = None, degree: int | None = None, **options: Unpack[CallOptions],
) -> Result[QrispAngles]: ...
@overload
def convert(
    angles: AnglesInput, convention: str, *,
    source: str | None = None, degree: int | None = None, **options: Unpack[CallOptions],
) -> Result[Any]: ...
# fmt: on
def convert(
    angles: AnglesInput,
    convention: str,
    *,
    source: str | None = None,
    degree: int | None = None,
    **options: Unpack[CallOptions],
) -> Result[Any]:
    """The same polynomial's angles in `convention`, with their error measured again.

    Bare angles are in the convention `source`: by default "wx-im", or the one that their named tuple is for.
    A "reduced" list also needs its `degree`. Their scale is unknown, as the result's `warnings` then say, and 1
    stands in for it.
    """
    check_keywords("convert", options, CallOptions)
    given = angle_fields(angles, source, degree)
    result = _outputs.result(call("convert", options, angles=given, convention=convention))
    # That bare angles have no scale is no news to whoever passed them.
    _outputs.warn(message for message in fresh_warnings(result, given) if "scale is unknown" not in message)
    return result


def response(
    angles: AnglesInput,
    *,
    convention: Convention | None = None,
    degree: int | None = None,
    **options: Unpack[CallOptions],
) -> Chebyshev | Polynomial:
    """The polynomial that angles produce: a Chebyshev object in x for QSP, a Polynomial in z for GQSP.

    Bare angles are in `convention`: by default "wx-im", or the one that their named tuple is for.
    A "reduced" list also needs its `degree`.
    """
    check_keywords("response", options, CallOptions)
    fields = call("response", options, angles=angle_fields(angles, convention, degree))
    return Polynomial(_outputs.complex_array(fields["gqsp"])) if "gqsp" in fields else Chebyshev(fields["chebyshev"])
