"""The engine's messages advise the command's flags and JavaScript's names. Python's users get Python's."""

import re
from typing import get_args

from ._types import Backend, Convention, Method

NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
INTERVAL = f"{NUMBER}:{NUMBER}"
#: The flags that are also keywords, with a pattern for their values. A switch has none.
VALUES = {
    "backend": "|".join(get_args(Backend)),
    "basis": "chebyshev|monomial",
    "bits": f"auto|{NUMBER}",
    "convention": "|".join(get_args(Convention)),
    "expr": '"[^"]*"',
    "intervals": f"{INTERVAL}(?:,{INTERVAL})*",
    "key": 'NAME|"[^"]*"',
    "method": "|".join(get_args(Method)),
    "parity": "even|odd",
    "part": "even|odd",
    **dict.fromkeys(("degree", "delta", "epsilon", "lowest-power", "max-iterations", "peak"), NUMBER),
    **dict.fromkeys(("scale", "threads", "tolerance"), NUMBER),
    **dict.fromkeys(("gqsp", "relative"), ""),
}
FLAG = re.compile(r"(?<![\w/-])--(?P<flag>[a-z][a-z-]*)(?![\w-])")
NAMES = {
    "approximationError": "approximation_error",
    "closedForm": "closed_form",
    "lowestPower": "lowest_power",
    "maxIterations": "max_iterations",
    "onProgress": "on_progress",
    "hostBelow": "host_below",
}
#: A name in quotes is a field of a file.
NAME = re.compile(rf"(?<![\w\"/])(?:{'|'.join(NAMES)})(?![\w\"])")
SERIES = re.compile(r"\{ coefficients, lowestPower: (-?\d+) \}")


def _with_keywords(message: str) -> str:
    worded, done = "", 0
    for match in FLAG.finditer(message):
        flag = match["flag"]
        if flag not in VALUES or match.start() < done:
            continue
        name, end = flag.replace("-", "_"), match.end()
        if not VALUES[flag]:
            keyword = f"{name}=True"
        elif given := re.compile(rf" ({VALUES[flag]})(?![\w-])").match(message, end):
            value, end = given[1], given.end()
            keyword = f"{name}={value}" if re.fullmatch(f'{NUMBER}|".*"', value) else f'{name}="{value}"'
        else:
            keyword = f"`{name}`"
        between = message[done : match.start()]
        worded += (", " if done and between == " " else between) + keyword
        done = end
    return worded + message[done:]


def in_python_terms(message: str) -> str:
    message = SERIES.sub(r"Series(coefficients, lowest_power=\1)", _with_keywords(message))
    return NAME.sub(lambda match: NAMES[match[0]], message)
