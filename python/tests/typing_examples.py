"""Checked by mypy, and never run: the convention decides the type of the angles."""

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import NDArray
from typing_extensions import assert_type

import phasewright as pw

assert_type(pw.solve([0, 0.5], tolerance=1e-10).phases, NDArray[np.float64])
assert_type(pw.solve(Chebyshev([0, 0.5])).phases, NDArray[np.float64])
assert_type(pw.solve(pw.targets.cos(10, epsilon=1e-6)).phases, NDArray[np.float64])
assert_type(pw.solve(pw.targets.exp(10)).phases, pw.GqspAngles)
assert_type(pw.solve([0.1, 0.2j], gqsp=True).phases, pw.GqspAngles)
assert_type(pw.solve([0.1, 0.2j], convention="pennylane-gqsp").phases, NDArray[np.float64])
assert_type(pw.convert(pw.solve([0.1, 0.2j], gqsp=True), "qualtran").phases, pw.QualtranAngles)
assert_type(pw.solve([0.1, 0.2j], convention="qrisp", bits="auto").phases, pw.QrispAngles)
assert_type(pw.convert([0.1], "nlft-qsp-gqsp").phases, pw.QrispAngles)
assert_type(pw.targets.function(np.sin), pw.ChebyshevTarget)
assert_type(pw.targets.function("exp(i*x)/2", gqsp=True), pw.LaurentTarget)
assert_type(pw.solve(pw.inverse_nlft(pw.complete([0.1, 0.2j]))).phases, pw.GqspAngles)
assert_type(pw.scattering.nft(q=np.cosh, interval=(0, 1), xi=[0.5], backend="cpu").a, NDArray[np.complex128])

# Strict mypy reports an ignore that is not needed, so each of these must be an error.
pw.solve([0, 0.5], tolerence=1e-10)  # type: ignore[call-overload]
pw.solve([0, 0.5], backend="cuda")  # type: ignore[call-overload]
pw.targets.inverse(10, epsilon="small")  # type: ignore[arg-type]
pw.targets.fixed_point(0.1, scale=0.5)  # type: ignore[call-arg]
pw.scattering.nft(q="sech(t)")  # type: ignore[call-arg]
pw.scattering.nft(q="sech(t)", interval=(0, 1), equation="heat")  # type: ignore[arg-type]
pw.scatering.nft()  # type: ignore[attr-defined]
