"""Times libRoadRunner, SciPy and NumPy on one row of the benchmark.

Usage: peers.py trajectory MODEL END INTERVALS CHECKED
       peers.py closed-form|solved CASES_FILE

Prints JSON: the reference answer, and each peer's time and answer.
"""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
import roadrunner
import scipy
from models import Floats, Model, interior_jacobian, interior_point
from numpy.typing import NDArray
from scipy.integrate import odeint, solve_ivp

RTOL, ATOL = 1e-9, 1e-12
ROADRUNNER = f"libRoadRunner {roadrunner.__version__}"
T = TypeVar("T")
Json = dict[str, object]


def best_of(work: Callable[[], T]) -> tuple[float, T]:
    """The shortest of at least three runs, and of as many as fit in a second."""
    times: list[float] = []
    while True:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
        if len(times) >= 3 and sum(times) >= 1:
            return min(times), answer


def trajectory(name: str, end: float, intervals: int, checked: int) -> Json:
    """The answer is the state at the first `checked` output times after the start."""
    model = Model.load(name)
    times = np.linspace(0, end, intervals + 1)
    rates, runner = model.rates(), model.runner()
    runner.integrator.relative_tolerance = RTOL
    runner.integrator.absolute_tolerance = ATOL
    runner.integrator.maximum_num_steps = 10**7
    compiled = runner.model
    assert compiled is not None

    def by_roadrunner(stiff: bool) -> Floats:
        compiled.setFloatingSpeciesAmounts(np.array(model.initial))
        if runner.integrator.stiff != stiff:
            runner.integrator.stiff = stiff
        return np.asarray(runner.simulate(0, end, intervals + 1))[:, 1:]

    def by_odeint() -> Floats:
        return odeint(
            rates, model.initial, times, rtol=RTOL, atol=ATOL, mxstep=10**7, tfirst=True
        )

    def by_dop853(grid: Floats, rtol: float, atol: float) -> Floats:
        span = (0.0, float(grid[-1]))
        solution = solve_ivp(
            rates, span, model.initial, "DOP853", t_eval=grid, rtol=rtol, atol=atol
        )
        return np.asarray(solution.y, dtype=np.float64).T

    peers: dict[str, Callable[[], Floats]] = {
        f"{ROADRUNNER}, BDF (its default)": partial(by_roadrunner, True),
        f"{ROADRUNNER}, Adams": partial(by_roadrunner, False),
        f"SciPy {scipy.__version__}, odeint": by_odeint,
    }
    if checked == intervals:  # A long run would take it minutes.
        peers[f"SciPy {scipy.__version__}, DOP853"] = partial(
            by_dop853, times, RTOL, ATOL
        )
    runs = []
    for peer, work in peers.items():
        seconds, states = best_of(work)
        answer = states[1 : checked + 1].ravel().tolist()
        runs.append({"name": peer, "seconds": seconds, "answer": answer})
    reference = by_dop853(times[: checked + 1], 2.3e-14, 1e-20)[1:]
    return {"reference": reference.ravel().tolist(), "peers": runs}


def draw_cases(count: int, path: Path) -> tuple[Floats, list[float]]:
    """Each parameter within a factor 2 of Figure 6's, where the point is positive.

    Writes them case by case for stabcheck. Returns them parameter by parameter,
    with 1 for each case that LAPACK's eigenvalues call stable and 0 for the rest.
    """
    centre = np.array(list(Model.load("bera").parameters.values()))[:, None]
    random = np.random.default_rng(0)
    cases = np.empty((len(centre), 0))
    while cases.shape[1] < count:
        drawn = centre * 2 ** random.uniform(-1, 1, (len(centre), count))
        cases = np.hstack([cases, drawn[:, np.min(interior_point(drawn), axis=0) > 0]])
    cases = np.ascontiguousarray(cases[:, :count])
    path.write_bytes(cases.T.astype("<f8").tobytes())
    return cases, [float(stable) for stable in has_stable_eigenvalues(cases)]


def has_stable_eigenvalues(cases: Floats) -> NDArray[np.bool_]:
    eigenvalues = np.linalg.eigvals(interior_jacobian(cases).transpose(2, 0, 1))
    return np.asarray(eigenvalues.real.max(axis=1) < 0)


def is_hurwitz(matrices: Floats) -> NDArray[np.bool_]:
    """Routh-Hurwitz for 4 x 4 matrices, with the coefficients from power traces."""
    square = np.einsum("ijn,jkn->ikn", matrices, matrices)
    p1, p2 = np.einsum("iin->n", matrices), np.einsum("iin->n", square)
    p3 = np.einsum("ijn,jin->n", square, matrices)
    p4 = np.einsum("ijn,jin->n", square, square)
    a1 = -p1
    a2 = -(a1 * p1 + p2) / 2
    a3 = -(a2 * p1 + a1 * p2 + p3) / 3
    a4 = -(a3 * p1 + a2 * p2 + a1 * p3 + p4) / 4
    third = a3 * (a1 * a2 - a3) - a1 * a1 * a4
    return np.asarray((a1 > 0) & (a3 > 0) & (a4 > 0) & (third > 0))


def closed_form(path: Path) -> Json:
    cases, reference = draw_cases(200_000, path)

    def in_blocks(size: int) -> NDArray[np.bool_]:
        blocks = (cases[:, at : at + size] for at in range(0, cases.shape[1], size))
        return np.concatenate(
            [is_hurwitz(interior_jacobian(block)) for block in blocks]
        )

    peers: dict[str, Callable[[], NDArray[np.bool_]]] = {
        "eigvals": partial(has_stable_eigenvalues, cases),
        "Routh-Hurwitz": partial(in_blocks, cases.shape[1]),
        "Routh-Hurwitz in blocks that fit the cache": partial(in_blocks, 2048),
    }
    runs = []
    for how, work in peers.items():
        seconds, stable = best_of(work)
        name = f"NumPy {np.__version__}, {how}"
        runs.append(
            {"name": name, "seconds": seconds, "answer": (stable * 1.0).tolist()}
        )
    return {"reference": reference, "peers": runs}


def solved(path: Path) -> Json:
    """An answer is -1 where the positive point was not found."""
    cases, reference = draw_cases(10_000, path)
    model = Model.load("bera")
    guess = np.ravel(interior_point(np.array([list(model.parameters.values())]).T))
    runner = model.runner()
    solver = runner.getSteadyStateSolver()
    solver.allow_presimulation = False
    solver.allow_approx = False
    solver.auto_moiety_analysis = False
    roadrunner.Logger.setLevel(roadrunner.Logger.LOG_FATAL)
    compiled, rows = runner.model, np.ascontiguousarray(cases.T)
    assert compiled is not None

    def judge(parameters: Floats) -> float:
        compiled.setGlobalParameterValues(parameters)
        compiled.setFloatingSpeciesAmounts(guess)
        try:
            solver.solve()
        except RuntimeError:
            return -1.0
        if min(compiled.getFloatingSpeciesAmounts().tolist()) < 1e-9:
            return -1.0
        return float(max(runner.getFullEigenValues().real.tolist()) < 0)

    seconds, answer = best_of(lambda: [judge(parameters) for parameters in rows])
    run = {"name": ROADRUNNER, "seconds": seconds, "answer": answer}
    return {"reference": reference, "peers": [run]}


def main() -> None:
    match sys.argv[1:]:
        case ["trajectory", name, end, intervals, checked]:
            result = trajectory(name, float(end), int(intervals), int(checked))
        case ["closed-form", path]:
            result = closed_form(Path(path))
        case ["solved", path]:
            result = solved(Path(path))
        case _:
            sys.exit(__doc__)
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main()
