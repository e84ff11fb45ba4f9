"""What the functions of targets.py share: their call to the engine, their common keywords, and Python callables."""

from __future__ import annotations

import functools
import inspect
import math
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

from . import _outputs
from ._calls import call
from ._errors import InputError
from ._inputs import camel_case, one_number
from ._wording import in_python_terms

P = ParamSpec("P")
T = TypeVar("T")

COMMON = {
    "part": 'Approximate the "even" or "odd" part of the function on all of [-1, 1]. The two add up to it.',
    "epsilon": "The largest error allowed between the polynomial divided by its scale and the function.",
    "degree": "The degree, in place of `epsilon`. It is lowered by one if the parity demands it.",
    "scale": "The polynomial approximates this multiple of the function.",
    "peak": "Alone, chooses the scale that makes max|polynomial| this. Beside `scale`, the bound in place of 1.",
    "on_progress": "Called with a `Progress`, in the calling thread.",
}
#: Giving the second switches off the first's default.
RIVALS = {"epsilon": "degree", "scale": "peak", "peak": "scale"}


def _common_lines(documented: str, parameters: Mapping[str, inspect.Parameter]) -> str:
    lines = ""
    for name, parameter in parameters.items():
        if name not in COMMON or f"\n    {name}: " in documented:
            continue
        lines += f"\n    {name}: {COMMON[name]}"
        if parameter.default is not None:
            lines += f"\n        Default {parameter.default!r}, unless `{RIVALS[name]}` is given."
    return lines


def family(function: Callable[P, T]) -> Callable[P, T]:
    """Adds the common keywords to the docstring, and calls the function with None for each argument left out.

    The signature shows the defaults, but the engine fills them in, since some apply only if a rival is not given.
    """
    parameters = inspect.signature(function).parameters
    optional = [name for name, parameter in parameters.items() if parameter.default is not parameter.empty]

    @functools.wraps(function)
    def build_family(*arguments: Any, **keywords: Any) -> T:
        for name in keywords.keys() - parameters.keys():
            if keywords.pop(name) is not None:
                takes = ", ".join(parameters)
                raise InputError(f'The target {function.__name__} has no parameter "{name}". It takes {takes}.', name)
        by_place = list(parameters)[: len(arguments)]
        for name in optional:
            if name not in by_place:
                keywords.setdefault(name, None)
        return function(*arguments, **keywords)

    if documented := inspect.getdoc(function):
        build_family.__doc__ = documented + _common_lines(documented, parameters)
    return build_family


def build(name: str, given: Mapping[str, Any]) -> Any:
    """Some warnings come early, so that a long build can be stopped. Each is issued once."""
    parameters = dict(given)
    control = {"on_progress": parameters.pop("on_progress")}
    issued = set()

    def warn_once(message: str) -> None:
        if (worded := in_python_terms(message)) not in issued:
            issued.add(worded)
            _outputs.warn([worded])

    target = _outputs.target(call("target", control, warn_once, family=name, parameters=camel_case(parameters)))
    for message in target.warnings:
        warn_once(message)
    return target


class Callback:
    """A Python function as the engine calls it: also outside the intervals, where it may raise. That becomes NaN."""

    def __init__(self, f: Callable[[float], Any]) -> None:
        self.f = f
        self.last_failure: Exception | None = None

    def __call__(self, x: float) -> complex:
        try:
            return one_number(self.f(x), "The function's value")
        except (ArithmeticError, ValueError) as error:
            self.last_failure = error
            return math.nan
