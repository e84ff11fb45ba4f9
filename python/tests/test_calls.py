"""solve, verify, convert and response: what goes in, what comes out, and what is raised."""

import json
import pickle
import re
from fractions import Fraction
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial
from support import X, assert_close, command, complex_polynomial, real_polynomial, wx_im

import phasewright as pw
from phasewright import _types
from phasewright._wording import in_python_terms

COEFFICIENTS = [0, 0.5, 0, 0.25]
F = Chebyshev(COEFFICIENTS)


@pytest.mark.parametrize(
    ("polynomial", "options"),
    [
        (COEFFICIENTS, {}),
        (np.array(COEFFICIENTS, ">f4"), {}),
        (np.array(COEFFICIENTS, complex), {}),
        (Chebyshev([0, 0.5 + 1e-20j, 0, 0.25]), {}),
        ([0.5 + 1e-17j, 0.25], {"parity": "odd"}),
        (np.repeat(COEFFICIENTS[::-1], 2)[::-2], {}),
        (np.frombuffer(np.array(COEFFICIENTS).tobytes()), {}),
        (np.frombuffer(b"x" + np.array(COEFFICIENTS).tobytes(), offset=1), {}),
        ([0, Fraction(1, 2), 0, Fraction(1, 4)], {}),
        (np.array([0, 2, 0, 1]), {"scale": np.float32(0.25), "threads": np.int64(1)}),
        ([0.5, 0.25], {"parity": "odd"}),
        ([0, -0.25, 0, 1], {"basis": "monomial"}),
        (np.poly1d([1, 0, -0.25, 0]), {}),
        *[(F.convert(kind=kind), {}) for kind in (Chebyshev, Polynomial, Legendre, Hermite, HermiteE, Laguerre)],
        (F.convert(domain=[-2, 2]), {}),
        (F.convert(domain=[1, -1]), {}),
        (F.convert(kind=Polynomial, window=[0, 1]), {}),
        (Chebyshev(COEFFICIENTS, domain=[0, 5], window=[0, 5]), {}),
    ],
)
def test_every_form_gives_the_same_function(polynomial, options):
    assert_close(wx_im(pw.solve(polynomial, **options).phases), F(X))


@pytest.mark.parametrize(
    ("polynomial", "options", "message"),
    [
        ([0, 0.5j], {}, "imaginary parts.*gqsp=True"),
        (np.array([0, 0.5j], object), {}, "imaginary parts"),
        (Chebyshev(COEFFICIENTS, domain=[0, 1]), {}, "domain"),
        (Chebyshev.basis(31).convert(kind=Hermite) / 2, {}, "moves it by"),
        (F, {"basis": "monomial"}, "basis does not apply"),
        (F, {"parity": "odd"}, "parity does not apply"),
        (F, {"gqsp": True}, "powers of z"),
        (COEFFICIENTS, {"gqsp": True, "basis": "chebyshev"}, "basis does not apply"),
        (COEFFICIENTS, {"lowest_power": -1}, "lowest_power does not apply"),
        (COEFFICIENTS, {"basis": "gqsp"}, "basis must be"),
        ([[0, 0.5], [0, 0.3]], {}, "shape"),
        ([0, [0.5, 0.1]], {}, "must hold numbers"),
        (["0", "0.5"], {}, "must hold numbers"),
        ([0, None], {}, "must hold numbers"),
        (np.ma.array(COEFFICIENTS, mask=[0, 0, 0, 1]), {}, "masked"),
        ([], {}, "empty"),
        ([0, np.nan], {}, "NaN"),
        ([0, 1.1], {}, r"1\.1.*scale=0\.9"),
        ([0.2, 0.3, 0.1], {}, "mixed parity.*gqsp=True"),
        (COEFFICIENTS, {"tolerance": np.nan}, "tolerance must be a positive number, not NaN"),
        (COEFFICIENTS, {"scale": 1j}, "real number"),
        (COEFFICIENTS, {"convention": "wx"}, "Unknown convention"),
    ],
)
def test_bad_input_is_refused_with_its_cause(polynomial, options, message):
    with pytest.raises(pw.InputError, match=message):
        pw.solve(polynomial, **options)


def test_a_misspelt_option_is_refused():
    with pytest.raises(TypeError, match="tolerence"):
        pw.solve(F, tolerence=1e-3)


def test_a_large_result_has_the_bits_that_the_command_gives(tmp_path):
    coefficients = pw.targets.random(300_001).coefficients
    np.save(tmp_path / "in.npy", coefficients)
    result = pw.solve(coefficients, backend="cpu")
    summary = json.loads(command("solve", tmp_path / "in.npy", "--backend", "cpu", "-o", tmp_path / "out.npy"))
    assert np.array_equal(coefficients, np.load(tmp_path / "in.npy"))
    assert np.array_equal(result.phases, np.load(tmp_path / "out.npy"))
    assert (result.degree, result.error) == (300_001, summary["error"])
    assert result.phases.flags.writeable


def test_gqsp_angles_have_the_shape_of_their_convention():
    p = complex_polynomial(5)
    named = pw.solve(p.coef, gqsp=True, lowest_power=-2)
    assert (named.phases.psi.shape, named.phases.phi.shape, named.lowest_power) == ((6,), (6,), -2)
    theta, phi, lambda_ = pw.convert(named, "qualtran").phases
    rows = pw.convert(named, "pennylane-gqsp").phases
    assert np.array_equal(rows, [theta, phi, [lambda_, 0, 0, 0, 0, 0]])
    for angles in (named, named.phases, (theta, phi, lambda_), rows):
        assert pw.verify(angles, p)
        assert_close(pw.response(angles).coef, p.coef)
    rows[2, 1] = 0.1
    with pytest.raises(pw.InputError, match="last row"):
        pw.verify(rows, p)


def test_verify_names_the_convention_that_fits():
    phases = pw.solve(F, convention="pennylane-qsvt").phases
    assert pw.verify(phases, F, convention="reflection")
    miss = pw.verify(phases, F, convention="qsppack")
    assert not miss
    assert miss.fits.convention == "reflection"
    assert miss.fits.error < 1e-12 < miss.error


def test_a_fit_is_a_pair_that_also_names_a_factor():
    miss = pw.verify(pw.solve(0.9756 * F).phases, F)
    convention, error = miss.fits
    assert miss.fits == pw.Fit("wx-im", error) == (convention, error)
    assert miss.fits.factor == pytest.approx(0.9756)
    copy = pickle.loads(pickle.dumps(miss))
    assert (copy, hash(copy), copy.fits.factor) == (miss, hash(miss), miss.fits.factor)
    assert "factor=0.975" in repr(copy)


def test_verify_needs_a_polynomial_unless_the_result_records_one():
    with pytest.raises(pw.InputError, match="polynomial"):
        pw.verify(pw.solve(F))


def test_rounded_angles():
    result = pw.solve(F, bits="auto", tolerance=1e-4)
    steps = result.phases * 2**result.bits / (2 * np.pi)
    assert_close(steps, steps.round(), 1e-9)
    assert np.abs(wx_im(result.phases) - F(X)).max() <= result.error <= 1e-4
    assert pw.solve(F, bits=np.int64(result.bits - 1)).error > 1e-4


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("Use --scale 0.95.", "Use scale=0.95."),
        ("(--gqsp), or --tolerance 1e-7, or --part even", '(gqsp=True), or tolerance=1e-7, or part="even"'),
        ("--intervals -1:-0.1,0.1:1 helps", 'intervals="-1:-0.1,0.1:1" helps'),
        ("Give --convention wx-re, or --parity to say", 'Give convention="wx-re", or `parity` to say'),
        ('Its lowestPower, or the field "lowestPower"', 'Its lowest_power, or the field "lowestPower"'),
        ('--gqsp --scale 0.5 --expr "exp(--x)".', 'gqsp=True, scale=0.5, expr="exp(--x)".'),
        ("a--scale.json and --disable-wasm-trap-handler", "a--scale.json and --disable-wasm-trap-handler"),
    ],
)
def test_advice_is_put_in_pythons_terms(theirs, ours):
    assert in_python_terms(theirs) == in_python_terms(ours) == ours


def test_convert_keeps_what_a_result_says_and_reads_bare_angles():
    target = pw.targets.cos(10)
    result = pw.solve(target, method="newton")
    reduced = pw.convert(result, "reduced")
    assert (reduced.scale, reduced.method, reduced.stats) == (0.9, "newton", result.stats)
    assert reduced.approximation_error == target.approximation_error
    assert pw.verify(reduced, target)
    assert_close(
        pw.convert(list(reduced.phases), "wx-im", source="reduced", degree=result.degree).phases, result.phases
    )
    with pytest.raises(pw.InputError, match="names its own"):
        pw.convert(result, "reduced", source="qsppack")


def test_convert_says_quietly_that_bare_angles_have_no_known_scale():
    (warning,) = pw.convert([0.1, 0.2], "wx-re").warnings
    assert "scale is unknown" in warning


def test_response_of_any_list():
    phases = np.random.default_rng(0).normal(size=12)
    assert_close(pw.response(phases)(X), wx_im(phases))


def test_errors_carry_their_details_through_pickle():
    with pytest.raises(pw.ToleranceError, match="max_iterations") as missed:
        pw.solve(F, method="fpi", max_iterations=2)
    best = pickle.loads(pickle.dumps(missed.value)).best
    assert best.tolerance < np.abs(wx_im(best.phases) - F(X)).max() <= best.error

    with pytest.raises(ValueError, match="whole number") as refused:
        pw.solve(F, max_iterations=0)
    copy = pickle.loads(pickle.dumps(refused.value))
    assert (type(copy), str(copy), copy.parameter) == (pw.InputError, str(refused.value), "max_iterations")


def test_a_warning_points_at_the_caller_and_comes_once():
    with pytest.warns(pw.PhasewrightWarning, match="last coefficient") as caught:
        result = pw.solve([0, 0.5, 0])
    assert [warning.filename for warning in caught] == [__file__]
    assert pw.convert(result, "wx-re").warnings == result.warnings


def test_progress_is_reported():
    seen = []
    pw.solve(real_polynomial(1000), on_progress=seen.append)
    assert len({progress.stage for progress in seen}) > 1
    assert all(0 <= progress.fraction <= 1 for progress in seen)


@pytest.mark.parametrize("option", ["convention", "method", "backend"])
def test_the_typed_choices_are_the_engines(option):
    with pytest.raises(pw.InputError) as refused:
        pw.solve(F, **{option: "?"})
    choices = re.search(r"Choose from: (.*)\.", str(refused.value))[1].split(", ")
    assert sorted(choices) == sorted(get_args(getattr(_types, option.title())))


def test_the_package_is_typed_and_has_the_engines_version():
    assert (Path(pw.__file__).parent / "py.typed").exists()
    assert command("--version").strip() == pw.__version__
