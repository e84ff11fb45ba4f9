"""The built command. The peers' pins conflict, so their environments hold nothing of ours."""

import json
import subprocess
from pathlib import Path

import numpy as np

CLI = Path(__file__).parents[2] / "dist" / "cli.js"


def _run(*arguments, data):
    text = json.dumps(data, default=lambda value: np.asarray(value).tolist())
    done = subprocess.run(["node", CLI, *arguments], input=text, stdout=subprocess.PIPE, text=True, check=False)
    return json.loads(done.stdout)


def _listed(coefficients):
    return ", ".join(map(str, np.asarray(coefficients).tolist()))


def solve(polynomial, convention):
    """The `phases` of the result, for a polynomial as the library takes it."""
    if "gqsp" in polynomial:
        polynomial = polynomial | {"gqsp": [[c.real, c.imag] for c in polynomial["gqsp"]]}
    phases = _run("solve", "-", "--convention", convention, data=polynomial)["phases"]
    return phases if isinstance(phases, dict) else np.array(phases)


def verify(phases, coefficients, convention, tolerance):
    """The verification of another package's angles."""
    flags = ["--convention", convention, "--tolerance", str(tolerance), "--coefficients", _listed(coefficients)]
    return _run("verify", "-", *flags, data={"phases": phases})
