"""The predictive controllers of the reference cases, as quadratic programs in the inputs alone, for quadprog.cpp."""
import json
import pathlib

import numpy
import scipy.linalg

CASES = pathlib.Path(__file__).resolve().parents[2] / "tests/Typed.Conformance.Tests/cases/mpc.json"
NAMES = ("mpc/cart", "mpc/speed-and-current-limits", "mpc/quadrotor")


def condense(A, B, Q, R, P, horizon, inputLower, inputUpper, stateLower, stateUpper, **_):
    """Minimize u'Du/2 - (Fx)'u under Gu >= b + Hx. D is given as the inverse of its upper Cholesky factor, by columns."""
    steps, (n, m) = int(horizon), B.shape
    free = numpy.vstack([numpy.linalg.matrix_power(A, k + 1) for k in range(steps)])
    forced = numpy.block([[numpy.linalg.matrix_power(A, k - j) @ B if j <= k else 0 * B for j in range(steps)] for k in range(steps)])
    weight = scipy.linalg.block_diag(*[Q] * (steps - 1), P)
    hessian = forced.T @ weight @ forced + numpy.kron(numpy.eye(steps), R)
    rows, offsets = numpy.vstack([numpy.eye(steps * m), forced]), numpy.vstack([numpy.zeros((steps * m, n)), free])
    lower, upper = (numpy.concatenate([numpy.tile(u, steps), numpy.tile(x, steps)]) for u, x in ((inputLower, stateLower), (inputUpper, stateUpper)))
    bounds = numpy.concatenate([lower, -upper])
    kept = numpy.isfinite(bounds)
    return dict(
        D=numpy.linalg.inv(scipy.linalg.cholesky(hessian)).T,
        F=-forced.T @ weight @ free,
        G=numpy.vstack([rows, -rows])[kept],
        b=bounds[kept],
        H=numpy.vstack([-offsets, offsets])[kept],
    )


def write_inputs(folder):
    """Returns each plant's number of states, which names its files."""
    sizes = []
    for case in (case["input"] for case in json.loads(CASES.read_text()) if case["id"] in NAMES):
        n = len(case["A"])
        data = {name: numpy.array(value, dtype=float) for name, value in {"stateLower": ["-inf"] * n, "stateUpper": ["inf"] * n, **case}.items()}
        for name, value in {**data, **condense(**data)}.items():
            numpy.ascontiguousarray(value).tofile(folder / f"mpc-{name}-{n}")
        sizes.append(n)
    return sizes
