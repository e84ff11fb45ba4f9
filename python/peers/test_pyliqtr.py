"""Our angles in pyLIQTR's QSVT circuit, on Cirq's simulator, and pyLIQTR's angles in `verify`."""

import cirq
import numpy as np
import pytest
from command import solve, verify
from pyLIQTR.BlockEncodings.PauliStringLCU import PauliStringLCU
from pyLIQTR.phase_factors.conversions import phases_Wx_to_R
from pyLIQTR.phase_factors.optimization.angler_optimization import Angler_opt
from pyLIQTR.ProblemInstances.ProblemInstance import ProblemInstance
from pyLIQTR.qubitization.qsvt import QSVT_real_polynomial
from support import assert_close, real_polynomial

TERMS = [("X", 0.3), ("Z", 0.4), ("Y", 0.2), ("I", 0.1)]
EIGENVALUES, BASIS = np.linalg.eigh(sum(weight * cirq.unitary(getattr(cirq, name)) for name, weight in TERMS))


class Hamiltonian(ProblemInstance):
    def __str__(self):
        return str(TERMS)

    def n_qubits(self):
        return 1

    def yield_PauliLCU_Info(self, **_):
        yield from TERMS


def block_of(phases):
    """The circuit's matrix on the target qubit. pyLIQTR's block is where the selection qubits are all 1."""
    (operation,) = QSVT_real_polynomial(PauliStringLCU(Hamiltonian()), phases).circuit.all_operations()
    *selection, target, _ = operation.qubits
    flips = [cirq.X(qubit) for qubit in selection]
    # Unless ancillas are reused, every layer takes new ones.
    context = cirq.DecompositionContext(cirq.GreedyQubitManager("ancilla", maximize_reuse=True))
    circuit = cirq.Circuit(flips, cirq.decompose(operation, context=context), flips)
    order = [*sorted(circuit.all_qubits() - {target}), target]
    assert len(order) < 10
    # The measurements only uncompute ancillas, so their outcomes do not matter.
    simulator = cirq.Simulator(dtype=np.complex128, seed=1, split_untangled_states=False)
    columns = [simulator.simulate(circuit, qubit_order=order, initial_state=k).final_state_vector[:2] for k in (0, 1)]
    return np.transpose(columns)


def miss(phases, f):
    expected = 1j ** f.degree() * BASIS @ np.diag(f(EIGENVALUES)) @ BASIS.conj().T
    return np.abs(block_of(phases) - expected).max()


def their_phases(f):
    """What the `phis` of pyLIQTR's `PhaseFactors` are."""
    parity = f.degree() % 2
    angler = Angler_opt(coeffs=f.coef[parity::2], parity=parity, silent=True)
    angler.generate()
    return phases_Wx_to_R(angler.phases)


@pytest.mark.parametrize("degree", range(1, 7))
def test_the_circuit_gives_f_of_a_hamiltonian(degree):
    f = real_polynomial(degree)
    assert miss(solve({"chebyshev": f.coef}, "pyliqtr"), f) < 1e-12


@pytest.mark.parametrize("degree", [4, 5, 6, 7])
def test_their_own_phases_are_qucf(degree):
    f = real_polynomial(degree)
    phases = their_phases(f)
    assert verify(phases, f.coef, "qucf", 1e-6)["ok"]
    assert_close(phases, solve({"chebyshev": f.coef}, "qucf"), 1e-6)


def test_their_circuit_needs_their_own_phases_doubled():
    f = real_polynomial(5)
    phases = their_phases(f)
    assert miss(2 * phases, f) < 1e-6
    assert miss(phases, f) > 0.01
