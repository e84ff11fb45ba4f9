"""Verified phase factors for quantum signal processing (QSP, QSVT, GQSP) at very high degree.

>>> import phasewright
>>> phasewright.solve([0, 0.5, 0, 0.3]).phases.round(3)
array([0.167, 0.297, 0.297, 0.167])
"""

from . import targets
from ._calls import convert, phases_at, response, solve, verify
from ._child import close
from ._errors import BackendError, InputError, PhasewrightError, PhasewrightWarning, ToleranceError
from ._files import load, save
from ._many import solve_many
from ._transforms import complete, inverse_nlft, nlft
from ._types import (
    Angles,
    ChebyshevTarget,
    ChosenPhases,
    Fit,
    GpuStats,
    GqspAngles,
    LaurentTarget,
    NlftPair,
    Progress,
    QrispAngles,
    QualtranAngles,
    Result,
    Series,
    Stats,
    Verification,
)

__version__ = "0.1.0"

__all__ = [
    "Angles",
    "BackendError",
    "ChebyshevTarget",
    "ChosenPhases",
    "Fit",
    "GpuStats",
    "GqspAngles",
    "InputError",
    "LaurentTarget",
    "NlftPair",
    "PhasewrightError",
    "PhasewrightWarning",
    "Progress",
    "QrispAngles",
    "QualtranAngles",
    "Result",
    "Series",
    "Stats",
    "ToleranceError",
    "Verification",
    "close",
    "complete",
    "convert",
    "inverse_nlft",
    "load",
    "nlft",
    "phases_at",
    "response",
    "save",
    "solve",
    "solve_many",
    "targets",
    "verify",
]
