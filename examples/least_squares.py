"""SciPy's least_squares as a solver for runbench:

    runbench --problem A11 --solver 'exec:python3 examples/least_squares.py'

It minimizes |F(z)|^2 within the bounds by the trust region reflective method.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares
from scipy.sparse import csr_matrix

# Not needed once gnepbench.py lies next to this file or on PYTHONPATH.
sys.path.append(str(Path(__file__).resolve().parent.parent / "clients" / "python"))
import gnepbench  # noqa: E402

Vector = NDArray[np.float64]

# Up to this size, exact steps from a dense SVD are affordable; beyond it,
# SciPy gets a sparse matrix and uses LSMR.
DENSE_UNKNOWNS = 200

# SciPy's own stopping tests are set near rounding, so that a run ends on the
# harness's residual or on a true stall.
STALL = 1e-15

# A bound on rejected trial points only: steps are limited by max_iter.
EVALUATIONS_PER_STEP = 100


class Stop(Exception):
    """Leaves least_squares, which takes no callback in older versions of SciPy."""

    def __init__(self, result: gnepbench.Result) -> None:
        self.result = result


class Model:
    """The two functions that SciPy calls. They also count steps and stop the run."""

    def __init__(self, problem: gnepbench.Problem) -> None:
        self.problem = problem
        self.steps = -1  # the start is no step
        self.residual = np.inf

    def values(self, z: Vector) -> Vector:
        f = np.array(self.problem.values(z))
        self.residual = np.abs(f).max()
        if self.steps < 0 and not np.isfinite(self.residual):
            raise Stop(gnepbench.Result(z, "eval-error", "F is not defined at the start", 0))
        return f

    def jacobian(self, z: Vector) -> Vector | csr_matrix:
        self.accept(z)  # SciPy asks for a Jacobian at each point that it accepts
        values, rows, columns = self.problem.jacobian(z)
        if not np.isfinite(values).all():
            raise Stop(gnepbench.Result(z, "eval-error", "the Jacobian is not finite", self.steps))
        matrix = csr_matrix((values, (rows, columns)), shape=(self.problem.rows, len(z)))
        return matrix.toarray() if len(z) <= DENSE_UNKNOWNS else matrix

    def accept(self, z: Vector) -> None:
        self.steps += 1
        if self.steps > 0:
            self.problem.iterate(z)
        if self.residual <= self.problem.tol:
            raise Stop(gnepbench.Result(z, "solved", iterations=self.steps))
        if self.steps == self.problem.max_iter:
            raise Stop(gnepbench.Result(z, "iteration-limit", iterations=self.steps))


def solve(problem: gnepbench.Problem) -> gnepbench.Result:
    if problem.linear or any(low == high for low, high in zip(problem.lower, problem.upper)):
        return gnepbench.Result(
            problem.start, "not-applicable", "least_squares takes no linear constraints or fixed unknowns")
    model = Model(problem)
    try:
        fit = least_squares(
            model.values, problem.start, model.jacobian, bounds=(problem.lower, problem.upper),
            ftol=STALL, xtol=STALL, gtol=None, max_nfev=EVALUATIONS_PER_STEP * (problem.max_iter + 1))
    except Stop as stop:
        return stop.result
    return gnepbench.Result(fit.x, "small-step" if fit.success else "failed", fit.message, model.steps)


if __name__ == "__main__":
    gnepbench.run(solve)
