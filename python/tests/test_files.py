"""load and save, against the command and against NumPy, SciPy, h5py, pandas and Qiskit."""

import contextlib
import gzip
import json
import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np
import pandas as pd
import pytest
import scipy.io
from numpy.polynomial import Polynomial
from qiskit import qasm3
from qiskit.quantum_info import Operator
from support import X, assert_close, command, complex_polynomial, real_polynomial, wait_until, wx_im

import phasewright as pw
from phasewright._child import supervisor

F, P = real_polynomial(7), complex_polynomial(5)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The engine starts elsewhere, so relative paths are tested too."""
    pw.solve([0.5])
    monkeypatch.chdir(tmp_path)


def write(name, text):
    with open(name, "w") as file:
        file.write(text)
    return name


def read(name):
    with open(name, "rb") as file:
        return file.read()


@pytest.mark.parametrize(
    "make",
    [
        lambda: pw.solve(pw.targets.inverse(3), convention="reduced", bits=30),
        lambda: pw.solve(F, method="newton"),
        lambda: pw.solve(pw.targets.exp(2)),
        lambda: pw.solve(P, convention="pennylane-gqsp"),
        lambda: pw.solve(P, convention="qrisp"),
        lambda: pw.targets.fixed_point(0.3),
        lambda: pw.targets.exp(2),
    ],
)
def test_json_keeps_every_field(make):
    value = make()
    pw.save(value, "value.json")
    loaded = pw.load("value.json")
    assert type(loaded) is type(value)
    np.testing.assert_equal(vars(loaded), vars(value))


@pytest.mark.parametrize(
    ("arguments", "extension"),
    [(["solve", "--target", "cos"], "qasm"), (["solve", "--target", "exp"], "csv"), (["target", "exp"], "npy")],
)
def test_files_are_those_of_the_command(arguments, extension):
    for name in ("theirs.json", f"theirs.{extension}"):
        command(*arguments, "--tau", 3, "-o", name)
        pw.save(pw.load("theirs.json"), name.replace("theirs", "ours"))
    assert json.loads(read("ours.json")) == json.loads(read("theirs.json"))
    assert read(f"ours.{extension}") == read(f"theirs.{extension}")


@pytest.mark.parametrize("name", ["a.npy", "a.csv", "a.TXT"])
def test_files_of_numbers_alone(name):
    result = pw.solve(F, convention="qsppack")
    pw.save(result, name)
    assert np.array_equal(pw.load(name), result.phases)
    for convention in ("qsppack", "gqsp", "qualtran", "pennylane-gqsp", "qrisp"):
        f = F if convention == "qsppack" else P
        result = pw.solve(f, convention=convention)
        pw.save(result, name)
        angles = pw.load(name, convention=convention)
        assert (type(angles), angles.convention, angles.scale) == (pw.Angles, convention, None)
        np.testing.assert_equal(angles.phases, result.phases)
        assert pw.verify(angles, f)

    target = pw.targets.exp(2)
    pw.save(target, name)
    assert_close(pw.solve(pw.load(name, gqsp=True, lowest_power=target.lowest_power))(X), target(X))


def test_a_short_table_of_named_angles_is_no_polynomial():
    pw.save(pw.solve([0.5], gqsp=True), "a.csv")
    assert_close(pw.load("a.csv")(0.3), 0.5)


def test_a_reduced_list_takes_its_degree():
    pw.save(pw.solve(F, convention="reduced"), "a.txt")
    assert_close(pw.load("a.txt", convention="reduced", degree=7)(X), F(X))


def test_a_constant_takes_the_degree_0():
    pw.save(pw.solve([0.25], convention="reduced"), "a.npy")
    assert_close(pw.load("a.npy", convention="reduced", degree=0)(0.5), 0.25)


def test_laurent_angles_take_their_lowest_power():
    result = pw.solve(P, gqsp=True, lowest_power=-2)
    pw.save(result, "a.csv")
    pw.save(result, "a.json")
    assert_close(pw.load("a.csv")(z=1j), P(1j))
    for convention in (None, "gqsp"):
        assert_close(pw.load("a.csv", convention=convention, lowest_power=-2)(z=1j), -P(1j))
    with pytest.raises(pw.InputError, match="lowest power is -2"):
        pw.load("a.json", lowest_power=-1)
    with pytest.raises(pw.InputError, match="applies to GQSP"):
        pw.load(write("a", "0.1 0.2"), convention="wx-im", lowest_power=-1)


@pytest.mark.parametrize("convention", ["qrisp", "nlft-qsp-gqsp"])
def test_qrisp_angles_imply_their_convention(convention):
    result = pw.solve(P, convention=convention)
    pw.save(result, "a.csv")
    for phases in (result.phases, pickle.loads(pickle.dumps(result)).phases, pw.load("a.csv").phases):
        assert type(phases) is pw.QrispAngles
        assert_close(pw.response(phases).coef, P.coef)
        assert_close(pw.convert(phases, "gqsp")(z=1j), P(1j))
        assert pw.verify(phases, P)
    with pytest.raises(pw.InputError, match="QrispAngles"):
        pw.convert(result.phases, "gqsp", source="qualtran")


def test_each_form_of_polynomial_comes_ready_to_solve():
    assert np.array_equal(pw.load(write("a", "0.5 0.25"), parity="odd"), [0, 0.5, 0, 0.25])
    assert pw.load(write("a", '{"monomial": [0.5, 0.25], "parity": "even"}')) == Polynomial([0.5, 0, 0.25])
    series = pw.load(write("a", '{"gqsp": [0.1, [0, 0.2]], "lowestPower": -1}'))
    assert_close(pw.solve(series)(z=1j), 0.1 / 1j + 0.2j)


def test_containers():
    c = F.coef
    np.savez("a.npz", c=c, other=np.ones(3))
    scipy.io.savemat("a.mat", {"c": c, "other": np.ones(3)})
    with h5py.File("a.h5", "w") as file:
        file["c"], file["other"] = c, np.ones(3)
    for name in ("a.npz", "a.mat", "a.h5"):
        assert np.array_equal(pw.load(name, key="c"), c)
        with pytest.raises(pw.InputError, match="other") as refused:
            pw.load(name)
        assert "key" in str(refused.value)
        assert "--" not in str(refused.value).removeprefix(os.getcwd())
    pd.DataFrame({"c": c}).to_excel("a.xlsx", index=False)
    assert_close(pw.load("a.xlsx"), c, 1e-15)
    pw.save(pw.solve(F), "a.json")
    with gzip.open("a.json.gz", "wb") as file:
        file.write(read("a.json"))
    assert_close(wx_im(pw.load("a.json.gz").phases), F(X))


def test_a_saved_circuit_gives_the_polynomial_in_qiskit():
    phases = np.random.default_rng(0).normal(size=6)
    for angles, expected in ((pw.solve(F), F(0.3)), (pw.Angles(phases=phases, convention="wx-im"), wx_im(phases, 0.3))):
        pw.save(angles, "a.qasm")
        circuit = qasm3.load("a.qasm").assign_parameters([np.arccos(0.3)])
        assert_close(Operator(circuit).data[0, 0].imag, expected)


def test_a_saved_plot():
    pw.save(pw.solve(F), "a.svg", polynomial=F)
    assert b"|response - polynomial|" in read("a.svg")
    pw.save(pw.targets.cos(3), "a.svg")
    assert read("a.svg").decode() == pw.targets.cos(3)._repr_svg_()


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ('{"phases": [0.1, 0.2]}', {}, "which convention.*`convention`"),
        ('{"phases": [0.1, 0.2], "convention": "wx-re"}', {"convention": "wx-im"}, "are wx-re, not wx-im"),
        ('{"phases": [0.1, 0.2], "convention": "wx-re", "degree": 1}', {"degree": 2}, "degree is 1"),
        ('{"phases": [0.1, "a"], "convention": "wx-re"}', {}, "phases|number"),
        ('{"phases": [0.1], "convention": "wx-re"}', {"gqsp": True}, "holds angles"),
        ('{"chebyshev": [0.1], "monomial": [0.2]}', {}, "exactly one"),
        ('{"chebyshev": [0.1]}', {"convention": "wx-im"}, "holds a polynomial"),
        ("0.1 0.2", {"convention": "wx-im", "parity": "odd"}, "parity does not apply"),
        ("0.1 0.2", {"convention": "wx"}, "Unknown convention"),
        ("0.1 0.2", {"degree": 1}, "applies to angles"),
        ("0.1 0.2", {"parity": "both"}, "parity must be"),
        ("0.1 0.2", {"gqsp": True, "lowest_power": 0.5}, "whole number"),
        ("0.1 0.2 0.3 0.4\n0.4 0.5 0.6 0.1", {}, "If the numbers are angles"),
        ("OPENQASM 3.0;", {}, "circuit"),
    ],
)
def test_a_file_that_is_unclear_or_contradicted_is_refused(text, options, message):
    with pytest.raises(pw.InputError, match=message):
        pw.load(write("a", text), **options)


@pytest.mark.parametrize(("path", "message"), [("none", "no such file"), (".", "folder"), ("a\0", "null character")])
def test_a_bad_path_is_refused(path, message):
    with pytest.raises(pw.InputError, match=message):
        pw.load(path)


@pytest.mark.parametrize("stats", [3, {}, {"$array": 5}, {"seconds": "a", "iterations": 0}])
def test_a_damaged_result_is_refused_or_comes_as_unmeasured_angles(stats):
    pw.save(pw.solve(F), "a.json")
    write("a.json", json.dumps(json.loads(read("a.json")) | {"stats": stats}))
    try:
        loaded = pw.load("a.json")
    except pw.InputError as error:
        loaded = str(error)
    assert isinstance(loaded, pw.Angles) or '"stats"' in loaded


def test_a_readers_warning_comes_once():
    with pytest.warns(pw.PhasewrightWarning, match="row numbers") as caught:
        pw.load(write("a.csv", "1,0\n2,0.5\n3,0\n4,0.25"))
    assert [warning.filename for warning in caught] == [__file__]


def test_a_failed_save_leaves_the_old_file_and_nothing_else():
    result, target = pw.solve(F), pw.targets.cos(3)
    broken, broken_target = pw.solve(F), pw.targets.cos(3)
    broken.phases[-1] = broken_target.coefficients[0] = np.nan
    for value, name, options, message in (
        (target, "a.qasm", {}, "no circuit"),
        (broken, "a.json", {}, "finite|NaN"),
        (broken_target, "a.json", {}, "finite"),
        (result.phases, "a.npy", {}, "numpy.save"),
        (result, "a.pdf", {}, "extension"),
        (result, "a.json", {"polynomial": F}, "Only a plot"),
    ):
        write(name, "old")
        with pytest.raises(pw.InputError, match=message):
            pw.save(value, name, **options)
        assert (read(name), os.listdir()) == (b"old", [name])
        os.remove(name)


def test_an_engine_killed_while_writing_leaves_the_old_file_and_nothing_else():
    target = pw.ChebyshevTarget(coefficients=np.full(8_000_000, 1 / 3), scale=1, approximation_error=0)
    write("a.json", "old")
    engine = supervisor.child.process

    def has_begun(name):
        with contextlib.suppress(FileNotFoundError):
            return os.path.getsize(name) > len("old")

    def kill_once_writing():
        wait_until(lambda: any(map(has_begun, os.listdir())))
        engine.kill()

    with ThreadPoolExecutor(1) as pool:
        pool.submit(kill_once_writing)
        with pytest.raises(pw.BackendError):
            pw.save(target, "a.json")
    assert (read("a.json"), os.listdir()) == (b"old", ["a.json"])
