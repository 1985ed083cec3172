"""The benchmark's two models, as each peer wants them."""

import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import roadrunner
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Rates = Callable[[float, Floats], list[float]]


@dataclass
class Model:
    """A fixture of this folder, with the values of its scenario `run`."""

    equations: dict[str, str]
    parameters: dict[str, float]
    initial: list[float]

    @staticmethod
    def load(name: str) -> "Model":
        path = Path(__file__).with_name(f"{name}.toml")
        fixture = tomllib.loads(path.read_text(encoding="utf-8"))
        scenario = fixture["scenarios"]["run"]
        names = fixture["model"]["parameters"]
        return Model(
            fixture["model"]["equations"],
            {name: float(scenario["parameters"][name]) for name in names},
            [float(value) for value in scenario["initial"]],
        )

    def runner(self) -> roadrunner.RoadRunner:
        """Compiled by libRoadRunner, with one reaction for each state."""
        runner = roadrunner.RoadRunner()
        runner.addCompartment("space", 1.0, False)
        for name, value in self.parameters.items():
            runner.addParameter(name, value, False)
        for state, value in zip(self.equations, self.initial, strict=True):
            runner.addSpeciesAmount(state, "space", value, True, False, "", False)
        for state, rate in self.equations.items():
            runner.addReaction(f"change_{state}", [], [state], rate, False)
        runner.regenerateModel()
        return runner

    def rates(self) -> Rates:
        """A plain Python function on floats, the quickest form for SciPy."""
        source = (
            "def rates(t, state):\n"
            f"    {', '.join(self.equations)} = state.tolist()\n"
            f"    return [{', '.join(self.equations.values())}]\n"
        )
        scope: dict[str, Rates] = {}
        # The text comes from this folder's own fixtures.
        exec(source, dict(self.parameters), scope)  # noqa: S102
        return scope["rates"]


def interior_point(parameters: Floats) -> list[Floats]:
    """The closed form of bera.toml. `parameters` has a row for each parameter."""
    a, b, c, d, e, f, g, m, n, alpha, delta = parameters
    s0, s1, k = 1 - b * alpha / e, b * n / e - 1 - a, a - m * c / e
    i = (d + (f * alpha - m * delta) / e - k * s0) / (k * s1 + (f * n - m * g) / e)
    s = s0 + s1 * i
    return [s, i, (alpha - n * i) / e, (c * s + g * i - delta) / e]


def interior_jacobian(parameters: Floats) -> Floats:
    """With the shape (4, 4, cases). Each per-capita rate is zero at the point."""
    a, b, c, _, e, f, g, m, n, _, _ = parameters
    s, i, x, y = interior_point(parameters)
    zero = np.zeros_like(s)
    return np.array(
        [
            [-s, -(1 + a) * s, -b * s, zero],
            [a * i, zero, -f * i, -m * i],
            [c * x, g * x, zero, -e * x],
            [zero, n * y, e * y, zero],
        ]
    )
