"""Times rkstiff's ETD35 on q_t + q q_x + 0.022^2 q_xxx = 0, from cos(pi x) with period 2, to t = 3.6 / pi.

Reads JSON with a tolerance and our values at equally spaced points. Prints our true error, and rkstiff's quickest run
within the tolerance and within our error. Imports and the choice of settings are outside the time.
"""

import json
import statistics
import sys
import time

import numpy as np
from rkstiff.etd5 import ETD5
from rkstiff.etd35 import ETD35
from rkstiff.solveras import SolverConfig

END = 3.6 / np.pi


def problem(modes: int) -> tuple:
    """The linear rates, the nonlinear term and the data, on the half spectrum of a real function."""
    k = np.pi * np.arange(modes // 2 + 1)
    gain = -0.5j * k
    start = np.fft.rfft(np.cos(2 * np.pi * np.arange(modes) / modes))
    return 1j * 0.022**2 * k**3, lambda v: gain * np.fft.rfft(np.fft.irfft(v) ** 2), start


def reference(points: int) -> np.ndarray:
    """Fixed steps, which err by about 3e-12."""
    modes, steps = 512, 16000
    rates, nonlinear, v = problem(modes)
    solver = ETD5(rates, nonlinear)
    for _ in range(steps):
        v = solver.step(v, END / steps)
    return np.fft.irfft(v)[:: modes // points]


def adaptive(modes: int, epsilon: float, points: int) -> np.ndarray:
    rates, nonlinear, start = problem(modes)
    solver = ETD35(rates, nonlinear, config=SolverConfig(epsilon=epsilon))
    return np.fft.irfft(solver.evolve(start, 0, END, store_data=False))[:: modes // points]


def quickest(exact: np.ndarray, goal: float) -> dict:
    for modes in (128, 256, 512):
        for epsilon in 10 ** -np.arange(6, 11, 0.125):
            error = np.max(np.abs(adaptive(modes, epsilon, len(exact)) - exact))
            if error <= goal:
                return {"error": error, **timed(modes, epsilon, len(exact))}
            if error > 1000 * epsilon:
                break  # The grid is at fault.
    raise RuntimeError(f"no settings reach {goal}")


def timed(modes: int, epsilon: float, points: int) -> dict:
    times: list[float] = []
    while sum(times) < 3:
        start = time.perf_counter()
        adaptive(modes, epsilon, points)
        times.append(time.perf_counter() - start)
    return {"seconds": statistics.median(times), "settings": f"{modes} modes, epsilon {epsilon:.1e}"}


if __name__ == "__main__":
    given = json.load(sys.stdin)
    exact = reference(len(given["values"]))
    ours = np.max(np.abs(given["values"] - exact))
    print(json.dumps({"ours": ours, "runs": [quickest(exact, goal) for goal in (given["tolerance"], ours)]}))
