"""What results and targets do at a prompt: print briefly, take an array of x, and show their plot.

The engine's side is in _views.py and _toolkit.py, which need the classes built on these, and so load late.
"""

from __future__ import annotations

import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

#: The fields that a `repr` shows where they are set, with their formats.
SHOWN = {
    "family": "",
    "degree": "",
    "convention": "",
    "lowest_power": "",
    "bits": "",
    "scale": ".6g",
    "error": ".2g",
    "approximation_error": ".2g",
}


def _one_line(value: object, parts: list[str]) -> str:
    if count := len(getattr(value, "warnings", ())):
        parts = [*parts, f"{count} warning{'s' * (count > 1)}"]
    return f"<{type(value).__name__}: {', '.join(parts)}>"


def _instead_of_plot(value: object) -> str:
    advice = 'Its plot would take a while. <code>phasewright.save(value, "plot.svg")</code> draws it.'
    return f"<pre>{html.escape(repr(value))}</pre><p>{advice}</p>"


class Evaluated:
    def __repr__(self) -> str:
        values = {name: getattr(self, name, None) for name in SHOWN}
        values["lowest_power"] = values["lowest_power"] or None
        parts = [
            f"{name}={value!r:.40}" if isinstance(value, str) else f"{name}={value:{SHOWN[name]}}"
            for name, value in values.items()
            if value is not None
        ]
        return _one_line(self, parts)

    def __call__(self, x: ArrayLike | None = None, *, z: ArrayLike | None = None) -> Any:
        """The polynomial's values at x in [-1, 1]: an array of x's shape, or a scalar for a scalar.

        `scale` is included, so the values are near `scale` times the function. For angles, the polynomial is the one
        that they really produce.

        For real QSP the values are real. For GQSP they are complex: those at z = exp(i arccos x), with the factor
        z^lowest_power included. In place of x, GQSP also takes `z`, any points of the unit circle.

        A call costs a few FFTs of the degree's size and little for each point, so pass all the points at once.
        """
        from ._views import evaluate

        return evaluate(self, x, z)


class Drawn(Evaluated):
    def _repr_svg_(self) -> str | None:
        from ._views import is_quick_to_draw, picture

        return picture(self) if is_quick_to_draw(self) else None

    def _repr_html_(self) -> str | None:
        from ._views import is_quick_to_draw

        return None if is_quick_to_draw(self) else _instead_of_plot(self)


class DrawnByTool:
    def __repr__(self) -> str:
        parts = []
        for name, value in sorted(vars(self).items(), key=lambda field: field[0] == "error"):
            if isinstance(value, np.ndarray):
                parts.append(f"{name}{list(value.shape)}")
            elif isinstance(value, int | float):
                parts.append(f"{name}={value:{SHOWN.get(name, '.10g')}}")
        return _one_line(self, parts)

    def _repr_svg_(self: Any) -> str | None:
        from ._toolkit import is_quick_to_draw, picture

        return picture(self) if is_quick_to_draw(self) else None

    def _repr_html_(self: Any) -> str | None:
        from ._toolkit import is_quick_to_draw

        return None if is_quick_to_draw(self) else _instead_of_plot(self)
