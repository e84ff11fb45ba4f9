"""docs/python.md: its examples run, and its table of calls holds for the real packages."""

import re
import runpy
from pathlib import Path

import numpy as np
import pyqsp.angle_sequence
import pyqsp.poly
import pyqsp.response
import pyqsp.sym_qsp_opt
import pytest
import qsppack
from support import X, assert_close, real_polynomial

import phasewright as pw

PAGE = (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")
EXAMPLES = re.findall(r"^```python\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)
ROWS = re.findall(r"^\| `([^`]+)` +\| `([^`]*pw\.[^`]+)` +\|$", PAGE, re.MULTILINE)


def test_the_page_has_what_is_tested_here():
    assert any("qml.QSVT" in example for example in EXAMPLES)
    assert len(ROWS) >= 10


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_example(example, tmp_path):
    (tmp_path / "example.py").write_text(example)
    runpy.run_path(str(tmp_path / "example.py"), run_name="__main__")


@pytest.mark.parametrize(("theirs", "ours"), ROWS, ids=range(len(ROWS)))
def test_both_sides_of_a_row_agree(theirs, ours, tmp_path):
    c = real_polynomial(11).coef
    names = {"pyqsp": pyqsp, "qsppack": qsppack, "pw": pw, "chebval": np.polynomial.chebyshev.chebval}
    names |= {"c": c, "half": c[1::2], "x": X, "phases": np.random.default_rng(0).normal(size=8)}
    (tmp_path / "row.py").write_text(f"theirs = {theirs}\nours = {ours}")
    values = runpy.run_path(str(tmp_path / "row.py"), names)
    assert_close(values["ours"], values["theirs"], 1e-11)
