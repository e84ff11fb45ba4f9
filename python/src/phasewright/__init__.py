"""Verified phase factors for quantum signal processing (QSP, QSVT, GQSP) at very high degree.

>>> import phasewright
>>> phasewright.solve([0, 0.5, 0, 0.3]).phases.round(3)
array([0.167, 0.297, 0.297, 0.167])
"""

import importlib as _importlib
import typing as _typing

from . import _modules, targets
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

# The toolkit's modules load on first use. They are not in __all__, or `import *` would load them.
if _typing.TYPE_CHECKING:
    from ._modules import *  # noqa: F403
else:

    def __getattr__(name):
        if name in _modules.__all__:
            return _importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *_modules.__all__})
