"""Verified phase factors for quantum signal processing (QSP, QSVT, GQSP) at very high degree.

>>> import phasewright
>>> phasewright.solve([0, 0.5, 0, 0.3]).phases.round(3)
array([0.167, 0.297, 0.297, 0.167])
"""

from . import targets
from ._calls import convert, response, solve, verify
from ._child import close
from ._errors import BackendError, InputError, PhasewrightError, PhasewrightWarning, ToleranceError
from ._many import solve_many
from ._types import (
    ChebyshevTarget,
    Fit,
    GpuStats,
    GqspAngles,
    LaurentTarget,
    Progress,
    QualtranAngles,
    Result,
    Stats,
    Verification,
)

__version__ = "0.1.0"

__all__ = [
    "BackendError",
    "ChebyshevTarget",
    "Fit",
    "GpuStats",
    "GqspAngles",
    "InputError",
    "LaurentTarget",
    "PhasewrightError",
    "PhasewrightWarning",
    "Progress",
    "QualtranAngles",
    "Result",
    "Stats",
    "ToleranceError",
    "Verification",
    "close",
    "convert",
    "response",
    "solve",
    "solve_many",
    "targets",
    "verify",
]
