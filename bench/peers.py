"""Times one peer package on one polynomial: `python peers.py PEER COEFFICIENTS PHASES`.

Both files hold raw Float64: all Chebyshev coefficients in, and `wx-im` phases out. Prints the seconds and the
settings as JSON. Imports, the choice of settings and a warm-up are outside the time.
"""

import contextlib
import json
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np

Call = Callable[[], np.ndarray]

# The largest ||a|^2 + |b|^2 - 1| at which a completion still gives phases good to about 1e-12.
DEFECT = 5e-13


def split_parity(coefficients: np.ndarray) -> tuple[np.ndarray, int]:
    parity = (len(coefficients) - 1) % 2
    return coefficients[parity::2], parity


def prepare_qsppack(coefficients: np.ndarray) -> tuple[Call, str]:
    """Its NLFT method, on the least power-of-two grid that is adequate. The default of 256 points is not."""
    import qsppack
    from qsppack.nlfa import b_from_cheb, weiss

    reduced, parity = split_parity(coefficients)
    b = b_from_cheb(reduced, parity)
    grid = 2 ** len(b).bit_length()

    def power(p: np.ndarray) -> np.ndarray:
        return np.abs(np.fft.rfft(p, 4 * len(b))) ** 2

    while grid < 2**26 and not np.max(np.abs(power(weiss(b, grid)) + power(b) - 1)) <= DEFECT:
        grid *= 2
    options = {"method": "NLFT", "N": grid, "targetPre": False}
    return lambda: qsppack.solve(reduced, parity, options)[0], f"grid 2^{grid.bit_length() - 1}"


def prepare_nlft_qsp(coefficients: np.ndarray) -> tuple[Call, str]:
    """The two steps of its `solve`, called directly: `solve` itself stops the completion at 1e-10."""
    from nlft_qsp import Polynomial
    from nlft_qsp.solvers import nlfft, weiss

    reduced, _ = split_parity(coefficients)
    halves = np.zeros(len(coefficients))
    halves[: len(reduced)] += reduced[::-1] / 2
    halves[-len(reduced) :] += reduced / 2

    def call() -> np.ndarray:
        b = Polynomial(halves)
        return np.arctan(np.real(nlfft.inlft(weiss.complete(b, eps=DEFECT), b).coeffs))

    return call, ""


def prepare_pyqsp(coefficients: np.ndarray) -> tuple[Call, str]:
    """Its symmetric Newton solver, the one that reaches these degrees."""
    from pyqsp.sym_qsp_opt import newton_solver

    reduced, parity = split_parity(coefficients)
    return lambda: newton_solver(reduced, parity, crit=1e-12)[3].full_phases, ""


PEERS = {"qsppack": prepare_qsppack, "nlft-qsp": prepare_nlft_qsp, "pyqsp": prepare_pyqsp}


def main(peer: str, source: str, destination: str) -> None:
    times: list[float] = []
    with contextlib.redirect_stdout(sys.stderr):
        PEERS[peer](np.array([0, 0.3, 0, 0.1, 0, 0.2]))[0]()
        call, settings = PEERS[peer](np.fromfile(source))
        while sum(times) < 1:
            start = time.perf_counter()
            phases = call()
            times.append(time.perf_counter() - start)
    np.asarray(phases, dtype=float).tofile(destination)
    print(json.dumps({"seconds": statistics.median(times), "settings": settings}))


if __name__ == "__main__":
    main(*sys.argv[1:])
