"""Our angles in the QSVT kernel of cudaq-algorithms, on CUDA-Q's Float64 simulator."""

import cudaq
import numpy as np
import pytest
from command import solve
from cudaq_algorithms import QSVT, PauliLCU, sim_utils
from support import DEGREES, assert_close, real_polynomial

cudaq.set_target("qpp-cpu")

TERMS = {"X": 0.3, "Z": -0.5, "I": 0.2}
EIGENVALUES, BASIS = np.linalg.eigh([[0.2 - 0.5, 0.3], [0.3, 0.2 + 0.5]])
TRANSFORMER = QSVT(PauliLCU(TERMS))


def diagonal(phases, convention):
    """What the circuit multiplies each eigenvector by."""
    block = [sim_utils.transform(TRANSFORMER, ket, phases, convention) for ket in BASIS.T]
    matrix = BASIS.T @ np.transpose(block)
    assert_close(matrix, np.diag(np.diag(matrix)))
    return np.diag(matrix)


@pytest.mark.parametrize("degree", [0, *DEGREES])
def test_the_circuit_gives_f_of_a_hamiltonian(degree):
    f = real_polynomial(degree)
    phases = solve({"chebyshev": f.coef}, "cudaq")
    assert_close((np.exp(-0.5j * phases.sum()) * diagonal(phases, "qsvt")).imag, f(EIGENVALUES))


@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_qsppack_angles_give_minus_f_at_odd_degree(degree):
    f = real_polynomial(degree)
    phases = solve({"chebyshev": f.coef}, "qsppack")
    assert_close((np.exp(-1j * phases.sum()) * diagonal(phases, "qsp")).real, (-1) ** degree * f(EIGENVALUES))
