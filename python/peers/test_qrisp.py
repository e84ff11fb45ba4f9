"""Our angles in Qrisp's GQSP and QSVT circuits, and Qrisp's angles in `verify`."""

import importlib

import numpy as np
import pytest
from command import solve, verify
from qrisp import QuantumBool, QuantumVariable, control, p, ry
from qrisp.algorithms.gqsp.gqsp_angles import gqsp_angles, qsvt_angles
from qrisp.block_encodings import BlockEncoding
from qrisp.gqsp import GQSP, QSVT
from support import DEGREES, assert_close, complex_polynomial, real_polynomial

#: The matrix of `signal`.
SIGNAL = np.diag([1, np.exp(1.1j)]) @ [[np.cos(0.4), -np.sin(0.4)], [np.sin(0.4), np.cos(0.4)]]
ENCODED = np.array([0.3, -0.8])


def signal(system):
    ry(0.8, system[0])
    p(1.1, system[0])


def encode(ancilla, system):
    """Its block is the diagonal matrix of `ENCODED`."""
    for state, x in enumerate(ENCODED):
        with control(system[0], ctrl_state=state):
            ry(2 * np.arccos(x), ancilla[0])


def block_of(*variables):
    """The matrix on the last variable, which is one qubit, where all the others start and end at zero."""
    circuit = variables[0].qs
    assert circuit.qubits == [qubit for variable in variables for qubit in variable]
    return circuit.get_unitary()[:2, :2]


@pytest.mark.parametrize("degree", [0, *DEGREES])
def test_gqsp_gives_p_of_a_unitary(degree):
    polynomial = complex_polynomial(degree)
    for lowest_power in {0, -((degree + 1) // 2)}:
        angles = solve({"gqsp": polynomial.coef, "lowestPower": lowest_power}, "qrisp")
        triple = angles["theta"], angles["phi"], angles["lambda"]
        ancilla = QuantumBool()
        system = QuantumVariable(1, qs=ancilla.qs)
        GQSP(ancilla, system, unitary=signal, angles=triple, k=-lowest_power)
        expected = sum(c * np.linalg.matrix_power(SIGNAL, lowest_power + k) for k, c in enumerate(polynomial.coef))
        assert_close(block_of(ancilla, system), expected)


@pytest.mark.parametrize("degree", DEGREES)
def test_qsvt_gives_f_of_a_matrix(degree, monkeypatch):
    f = real_polynomial(degree)
    phases = solve({"chebyshev": f.coef}, "qrisp-qsvt")
    # Qrisp's QSVT takes a polynomial and finds angles itself, so ours replace those.
    module = importlib.import_module(QSVT.__module__)
    monkeypatch.setattr(module, "qsvt_angles", lambda *_, **__: (phases, 1))
    encoding = BlockEncoding(1, [QuantumBool()], encode)
    transformed = QSVT(encoding, f.coef, kind="Chebyshev", parity=["even", "odd"][degree % 2], rescale=False)
    first = QuantumBool()
    variables = [first, QuantumBool(qs=first.qs), QuantumVariable(1, qs=first.qs)]
    transformed.unitary(*variables)
    assert_close(block_of(*variables), np.diag(f(ENCODED)))


@pytest.mark.parametrize("degree", [4, 5, 6, 7])
def test_verify_accepts_their_angles(degree):
    # Qrisp divides each polynomial by alpha, to a peak of 0.99. The tolerance allows for its solver there.
    coefficients = complex_polynomial(degree).coef
    (theta, phi, first), alpha = gqsp_angles(coefficients)
    angles, scaled = {"theta": theta, "phi": phi, "lambda": first}, coefficients / float(alpha)
    assert verify(angles, scaled, "qrisp", 1e-4)["ok"]
    assert verify(angles, scaled, "qualtran", 1e-4)["fits"]["convention"] == "qrisp"

    coefficients = real_polynomial(degree).coef
    phases, alpha = qsvt_angles(coefficients, parity=["even", "odd"][degree % 2])
    assert verify(phases, coefficients / float(alpha), "qrisp-qsvt", 1e-4)["ok"]
