"""The data that crosses the public interface. Fields are those of src/types.ts, in snake_case."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Parity: TypeAlias = Literal["even", "odd"]
Backend: TypeAlias = Literal["auto", "gpu", "hybrid", "cpu", "reference"]
Method: TypeAlias = Literal[
    "auto", "nlfft", "nlfft-split", "layer-stripping", "half-cholesky", "riemann-hilbert",
    "ffpi", "fpi", "newton", "lbfgs",
]  # fmt: skip
#: The conventions whose angles are one array.
ArrayConvention: TypeAlias = Literal[
    "wx-im", "pyqsp", "wx-re", "qsppack", "pennylane-qsp", "reduced", "reflection", "pennylane-qsvt",
    "nlft-qsp", "classiq", "pennylane-gqsp",
]  # fmt: skip
Convention: TypeAlias = Literal[ArrayConvention, "gqsp", "qualtran"]


class GqspAngles(NamedTuple):
    """Angles in the `gqsp` convention."""

    psi: Array
    phi: Array


class QualtranAngles(NamedTuple):
    """Angles in the `qualtran` convention, in the order of Qualtran's `qsp_phase_factors`."""

    theta: Array
    phi: Array
    lambda_: float


Phases: TypeAlias = Array | GqspAngles | QualtranAngles
PhasesT = TypeVar("PhasesT", bound=Phases, covariant=True)


@dataclass(frozen=True, kw_only=True)
class GpuStats:
    """What a solve asked of the GPU."""

    adapter: str
    dispatches: int
    submits: int
    readbacks: int
    bytes_up: int
    bytes_down: int


@dataclass(frozen=True, kw_only=True)
class Stats:
    """How a solve went. `residuals` belong to an iterative method, and `completion` to a direct one."""

    seconds: float
    iterations: int
    residuals: list[float] | None = None
    completion: str | None = None
    gpu: GpuStats | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Generic[PhasesT]):
    """Angles that produce `scale` times the function asked for.

    `error` is a bound, measured from `phases`, on their distance from the polynomial over the whole domain. For a
    Laurent polynomial they produce z^(-lowest_power) times it. `reason` says why `auto` ran on this `backend`.
    """

    phases: PhasesT
    convention: Convention
    degree: int
    scale: float
    error: float
    tolerance: float
    method: str
    backend: str
    stats: Stats
    lowest_power: int = 0
    approximation_error: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class ChebyshevTarget:
    """A real polynomial that approximates `scale` times a function: all Chebyshev coefficients, ascending.

    `approximation_error` is the measured distance between the polynomial divided by `scale` and the function.
    `closed_form` holds its `wx-im` phases, where a formula gives them.
    """

    coefficients: Array
    scale: float
    approximation_error: float
    closed_form: Array | None = field(default=None, repr=False)

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1


@dataclass(frozen=True, kw_only=True, eq=False)
class LaurentTarget:
    """Like ChebyshevTarget, for GQSP: coefficient k belongs to z^(lowest_power + k)."""

    coefficients: NDArray[np.complex128]
    lowest_power: int
    scale: float
    approximation_error: float

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1


class Fit(NamedTuple):
    """A convention in which angles do give the polynomial."""

    convention: Convention
    error: float


@dataclass(frozen=True, kw_only=True)
class Verification:
    """The outcome of checking angles against `factor` times a polynomial. It is true if the check passed."""

    ok: bool
    error: float
    tolerance: float
    convention: Convention
    degree: int
    factor: float
    fits: Fit | None = None

    def __bool__(self) -> bool:
        return self.ok


class Progress(NamedTuple):
    """What is being done, and how much of that stage is over, from 0 to 1."""

    stage: str
    fraction: float


OnProgress: TypeAlias = Callable[[Progress], object]
Series: TypeAlias = Chebyshev | Polynomial | Legendre | Hermite | HermiteE | Laguerre
RealInput: TypeAlias = ArrayLike | Series | ChebyshevTarget
PolynomialInput: TypeAlias = RealInput | LaurentTarget
AnglesInput: TypeAlias = "Result[Phases] | ArrayLike | GqspAngles | tuple[ArrayLike, ArrayLike, float]"


class CallOptions(TypedDict, total=False):
    backend: Backend | None
    host_below: int | None
    threads: int | None
    adapter: str | None
    on_progress: OnProgress | None


class VerifyOptions(CallOptions, total=False):
    basis: Literal["chebyshev", "monomial"] | None
    parity: Parity | None
    lowest_power: int | None
    tolerance: float | None
    scale: float | None


class SolveOptions(VerifyOptions, total=False):
    method: Method | None
    max_iterations: int | None
