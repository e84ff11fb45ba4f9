"""The exceptions and the warning. They survive pickling, so they come back whole from other processes."""

from __future__ import annotations

from typing import Any

from ._types import Result, ToolResult


class PhasewrightError(Exception):
    """Base of every error that phasewright raises on purpose."""


class InputError(PhasewrightError, ValueError):
    """A bad polynomial, option or parameter. `parameter` names it, where there is a single one."""

    def __init__(self, message: str, parameter: str | None = None) -> None:
        super().__init__(message)
        self.parameter = parameter


class ToleranceError(PhasewrightError):
    """The result missed the tolerance. `best` is the closest attempt, with its measured error, where there was one.

    It is of the class that the call returns: a `Result`, or the result of a tool.
    """

    def __init__(self, message: str, best: Result[Any] | ToolResult | None = None) -> None:
        super().__init__(message)
        self.best: Any = best


class BackendError(PhasewrightError):
    """A backend could not start or failed, or the process that held it ended."""


class PhasewrightWarning(UserWarning):
    """The call succeeded, and something about it deserves a look."""
