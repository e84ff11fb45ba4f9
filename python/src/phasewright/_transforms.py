"""The layers beneath `solve`: the nonlinear Fourier transform, its inverse, and completion."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _outputs
from ._calls import call, check_keywords
from ._errors import InputError
from ._inputs import series_fields
from ._types import CallOptions, CheckedOptions, NlftPair, Series, SeriesInput

if TYPE_CHECKING:
    from typing_extensions import Unpack


def nlft(sequence: SeriesInput, **options: Unpack[CallOptions]) -> NlftPair:
    """The SU(2) nonlinear Fourier transform of a complex sequence g. A bare list starts at the index 0.

    It is the top row of the product over k of [[1, g_k z^k], [-conj(g_k) z^-k, 1]] / sqrt(1 + |g_k|^2).
    """
    check_keywords("nlft", options, CallOptions)
    return _outputs.pair(call("nlft", options, series=series_fields(sequence, "sequence")))


def inverse_nlft(pair: NlftPair | tuple[SeriesInput, SeriesInput], **options: Unpack[CheckedOptions]) -> Series:
    """The sequence whose transform is the pair (a, b), verified by transforming it again.

    Raises:
        InputError: The pair is not unitary, or the powers of a do not end at 0.
        ToleranceError: The check failed, as it may where a* is not outer.
    """
    check_keywords("inverse_nlft", options, CheckedOptions)
    try:
        a, b = pair
    except (TypeError, ValueError):
        raise InputError("pair must be (a, b), as nlft and complete give it.", "pair") from None
    return _outputs.series(call("inverseNlft", options, pair={"a": series_fields(a, "a"), "b": series_fields(b, "b")}))


def complete(b: SeriesInput, **options: Unpack[CheckedOptions]) -> NlftPair:
    """The pair (a, b) with |a|^2 + |b|^2 = 1 on the unit circle, to within `tolerance`, and a* outer."""
    check_keywords("complete", options, CheckedOptions)
    return _outputs.pair(call("complete", options, series=series_fields(b, "b")))
