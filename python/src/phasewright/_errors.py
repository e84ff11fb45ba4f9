"""The exceptions and the warning. They survive pickling, so they come back whole from other processes."""

from __future__ import annotations

from typing import Any

from ._types import Result


class PhasewrightError(Exception):
    """Base of every error that phasewright raises on purpose."""


class InputError(PhasewrightError, ValueError):
    """A bad polynomial, option or parameter. `parameter` names it, where there is a single one."""

    def __init__(self, message: str, parameter: str | None = None) -> None:
        super().__init__(message)
        self.parameter = parameter


class ToleranceError(PhasewrightError):
    """The result missed the tolerance. `best` is the closest attempt, with its measured error, where there was one."""

    def __init__(self, message: str, best: Result[Any] | None = None) -> None:
        super().__init__(message)
        self.best = best


class BackendError(PhasewrightError):
    """A backend could not start or failed, or the process that held it ended."""


class PhasewrightWarning(UserWarning):
    """The call succeeded, and something about it deserves a look."""
