"""Our angles in the real packages, and theirs in `verify`."""

import json
import subprocess

import cirq
import nlft_qsp
import numpy as np
import pennylane as qml
import pytest
import qsppack
from pyqsp.response import ComputeQSPResponse
from pyqsp.sym_qsp_opt import SymmetricQSPProtocol
from qiskit import qasm3
from qiskit.quantum_info import Operator
from qualtran.bloqs.basic_gates import SU2RotationGate
from qualtran.bloqs.qsp.generalized_qsp import GeneralizedQSP, qsp_complementary_polynomial, qsp_phase_factors
from scipy.stats import unitary_group
from support import DEGREES, X, assert_close, command, complex_polynomial, real_polynomial

import phasewright as pw
from phasewright import _node

every_degree = pytest.mark.parametrize("degree", DEGREES)

BASIS = unitary_group.rvs(4, random_state=1)


def hermitian(eigenvalues):
    return BASIS @ np.diag(eigenvalues) @ BASIS.conj().T


def of_matrix(p, matrix):
    return sum(c * np.linalg.matrix_power(matrix, k) for k, c in enumerate(p.coef))


def pennylane_qsvt(matrix, phases):
    """The Hermitian part of the block that QSVT encodes."""
    wires = [0, 1, 2]
    projectors = [qml.PCPhase(phase, dim=4, wires=wires) for phase in phases]
    block = qml.matrix(qml.QSVT(qml.BlockEncode(matrix, wires), projectors), wire_order=wires)[:4, :4]
    return (block + block.conj().T) / 2


@every_degree
def test_pennylane_qsvt_gives_f_of_a_matrix(degree):
    f, eigenvalues = real_polynomial(degree), np.array([-0.7, -0.2, 0.4, 0.8])
    phases = pw.solve(f, convention="pennylane-qsvt").phases
    assert_close(pennylane_qsvt(hermitian(eigenvalues), phases), hermitian(f(eigenvalues)), 1e-10)


@pytest.mark.parametrize("degree", [93, 95])
def test_pennylane_qsvt_solves_a_linear_system(degree):
    eigenvalues, b = np.array([-0.5, 0.1, 0.3, 0.8]), np.array([0.5, -0.5, 0.5j, 0.5])
    matrix, target = hermitian(eigenvalues), pw.targets.inverse(kappa=10, degree=degree)
    result = pw.solve(target, convention="pennylane-qsvt")
    assert result.degree == degree
    x = pennylane_qsvt(matrix, result.phases) @ b / result.scale
    assert_close(x, hermitian(np.polynomial.Chebyshev(target.coefficients)(eigenvalues)) @ b / target.scale, 1e-10)
    assert np.linalg.norm(x - np.linalg.solve(matrix, b)) <= target.approximation_error <= 1e-3


@every_degree
def test_pennylane_turns_our_qsp_angles_into_our_qsvt_angles(degree):
    f = real_polynomial(degree)
    theirs = qml.transform_angles(pw.solve(f, convention="pennylane-qsp").phases, "QSP", "QSVT")
    assert_close(np.exp(1j * theirs), np.exp(1j * pw.solve(f, convention="pennylane-qsvt").phases))


@every_degree
def test_pennylane_gqsp_gives_p_of_a_unitary(degree):
    p = complex_polynomial(degree)
    circuit = qml.GQSP(qml.QubitUnitary(BASIS, [1, 2]), pw.solve(p, convention="pennylane-gqsp").phases, control=0)
    assert_close(qml.matrix(circuit, wire_order=[0, 1, 2])[:4, :4], of_matrix(p, BASIS), 1e-10)


def qualtran_gqsp(signal, result):
    """Qualtran's bloq takes polynomials and finds angles itself, so ours replace those."""

    class WithOurAngles(GeneralizedQSP):
        _qsp_phases = result.phases

    unused = [0] * (result.degree + 1)
    return cirq.unitary(WithOurAngles(signal, unused, unused, negative_power=-result.lowest_power))[:2, :2]


@every_degree
@pytest.mark.parametrize("lowest_power", [0, -1])
def test_qualtran_gives_p_of_a_unitary(degree, lowest_power):
    p, signal = complex_polynomial(degree), SU2RotationGate(0.4, 1.1, -0.7, 0.3)
    result, unitary = pw.solve(p, convention="qualtran", lowest_power=lowest_power), cirq.unitary(signal)
    expected = of_matrix(p, unitary) @ np.linalg.matrix_power(unitary, lowest_power)
    assert_close(qualtran_gqsp(signal, result), expected, 1e-10)


@every_degree
def test_pyqsp_evaluates_our_angles(degree):
    f = real_polynomial(degree)
    assert_close(ComputeQSPResponse(X, pw.solve(f, convention="pyqsp").phases, sym_qsp=True)["pdat"].imag, f(X))
    protocol = SymmetricQSPProtocol(pw.solve(f, convention="reduced").phases, degree % 2)
    assert_close(protocol.gen_response_im(X), f(X))


@every_degree
@pytest.mark.parametrize(("convention", "signal"), [("pyqsp-wx", "Wx"), ("pyqsp-wz", "Wz")])
def test_pyqsp_default_responses_are_f_itself(degree, convention, signal):
    f = real_polynomial(degree)
    phases = pw.solve(f, convention=convention).phases
    assert_close(ComputeQSPResponse(X, phases, signal_operator=signal)["pdat"], f(X))


@every_degree
@pytest.mark.parametrize(("convention", "form", "real"), [("qsppack", "full", True), ("reduced", "reduced", False)])
def test_qsppack_evaluates_our_angles(degree, convention, form, real):
    f, options = real_polynomial(degree), {"typePhi": form, "targetPre": real, "parity": degree % 2}
    assert_close(qsppack.get_entry(X, pw.solve(f, convention=convention).phases, options), f(X))


@every_degree
def test_nlft_qsp_evaluates_our_angles(degree):
    f = real_polynomial(degree)
    factors = nlft_qsp.ChebyshevQSPPhaseFactors(list(pw.solve(f, convention="nlft-qsp").phases))
    p, _ = factors.polynomials(mode="laurent")
    assert_close([p(z).real for z in np.exp(1j * np.arccos(X))], f(X))


@every_degree
def test_nlft_qsp_evaluates_our_gqsp_angles(degree):
    p = complex_polynomial(degree)
    theta, phi, first = pw.solve(p, convention="nlft-qsp-gqsp").phases
    produced, _ = nlft_qsp.GQSPPhaseFactors(list(phi), first, list(theta)).polynomials()
    assert_close([produced[k] for k in range(degree + 1)], p.coef)


@pytest.mark.parametrize("degree", [4, 5, 6, 7])
def test_verify_reads_the_gqsp_file_of_nlft_qsp(degree, tmp_path):
    p = complex_polynomial(degree)
    np.save(tmp_path / "p.npy", p.coef)
    nlft_qsp.GQSPPhaseFactors.solve(nlft_qsp.Polynomial(list(p.coef))).dump_json(tmp_path / "angles.json")
    report = json.loads(command("verify", tmp_path / "angles.json", tmp_path / "p.npy", "--tolerance", 1e-6))
    assert (report["ok"], report["convention"]) == (True, "qrisp")


@pytest.mark.parametrize("degree", [4, 5, 6, 7])
def test_verify_accepts_their_angles(degree):
    f, p = real_polynomial(degree), complex_polynomial(degree)
    monomials = f.convert(kind=np.polynomial.Polynomial).coef
    for convention, angles, polynomial in [
        ("pennylane-qsp", qml.poly_to_angles(monomials, "QSP"), f),
        ("pennylane-qsvt", qml.poly_to_angles(monomials, "QSVT"), f),
        ("pennylane-gqsp", qml.poly_to_angles(p.coef, "GQSP"), p),
        ("qualtran", qsp_phase_factors(p.coef, qsp_complementary_polynomial(p.coef)), p),
        ("nlft-qsp", nlft_qsp.ChebyshevQSPPhaseFactors.solve(nlft_qsp.ChebyshevTExpansion(list(f.coef))).phi, f),
    ]:
        # The tolerance allows for their solvers. A wrong convention misses by far more.
        assert pw.verify(angles, polynomial, convention=convention, tolerance=1e-6), convention


@pytest.mark.parametrize("degree", [4, 5, 6, 7])
@pytest.mark.parametrize(
    "convention",
    ["wx-im", "wx-re", "reduced", "reflection", "nlft-qsp", "classiq", "qucf", "pyliqtr", "cudaq", "gslw",
     "gqsp", "qualtran", "qrisp"],
)  # fmt: skip
def test_qiskit_loads_the_circuit(degree, convention, tmp_path):
    gqsp = convention in ("gqsp", "qualtran", "qrisp")
    f = complex_polynomial(degree) if gqsp else real_polynomial(degree)
    np.save(tmp_path / "f.npy", f.coef)
    flags = ["--convention", convention, "-o", "f.qasm", *["--gqsp"] * gqsp]
    subprocess.run(_node.command("cli.js", "solve", "f.npy", *flags), cwd=tmp_path, check=True)
    circuit = qasm3.load(tmp_path / "f.qasm")
    theta = np.array([0.3, 1.2, 2.9])
    rows = np.array([Operator(circuit.assign_parameters([angle])).data[0] for angle in theta])
    if gqsp:
        assert_close(rows[:, 1 if convention == "gqsp" else 0], f(np.exp(1j * theta)))
    else:
        entry = rows[:, 0] / (1j**degree if convention in ("qucf", "pyliqtr") else 1)
        assert_close(entry.imag if convention in ("wx-im", "reduced", "cudaq") else entry.real, f(np.cos(theta)))
