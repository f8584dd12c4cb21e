"""Writes the inputs, runs every side, checks the results against Typed's, and prints the table. Run it through benchmarks/compare."""
import math
import pathlib
import subprocess
import sys
import tempfile
import time

import numpy
import scipy.linalg

HERE = pathlib.Path(__file__).resolve().parent
ORDER = "product apply solve inverse exp lyapunov gramian gramian2d heap-product heap-lyapunov heap-factor heap-exp heap-hankel".split()
AGREEMENT = 1e-9
ROUNDS = 4  # The smallest operations take turns with Eigen's, since a shared machine's speed drifts.


def write_inputs(folder):
    """A is dense and stable, with its eigenvalues in a disc of radius about 1; Q is symmetric; there are two inputs and two outputs."""
    inputs = {}
    for n in (2, 3, 4, 6, 8, 12, 50, 200, 500, 1000):
        random = numpy.random.default_rng(n)
        a = random.standard_normal((n, n)) / math.sqrt(n)
        a -= (numpy.linalg.eigvals(a).real.max() + 0.5) * numpy.eye(n)
        q = random.standard_normal((n, n))
        inputs[n] = dict(a=a, q=q + q.T, b=random.standard_normal((n, 2)), c=random.standard_normal((2, n)), x=random.standard_normal(n))
        for name, value in inputs[n].items():
            value.tofile(folder / f"{name}-{n}")
    return inputs


def run(*command):
    """The rows that a program prints, as {(operation, n): (seconds, bytes)}."""
    print("running", *command, file=sys.stderr)
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    rows = [line.split("\t") + [""] for line in output.splitlines() if line.split("\t")[0] in ORDER]
    return {(row[0], int(row[1])): (float(row[2]), row[3]) for row in rows}


def keep_best(best, rows):
    for key, row in rows.items():
        best[key] = min(best.get(key, row), row)


def measure(folder, peer, operation, n, function):
    best, runs, begun = math.inf, 0, time.perf_counter()
    while runs < 3 or time.perf_counter() - begun < 2:
        start = time.perf_counter()
        result = function()
        best, runs = min(best, time.perf_counter() - start), runs + 1
    result.tofile(folder / f"{peer}-{operation}-{n}")
    return (operation, n), (best, "")


def finite_gramian(a, b):
    n = len(a)
    block = scipy.linalg.expm(numpy.block([[-a, b @ b.T], [numpy.zeros((n, n)), a.T]]))
    return block[n:, n:].T @ block[:n, n:]


def disagreement(folder, peer, operation, n):
    ours, theirs = (numpy.fromfile(folder / f"{side}-{operation}-{n}") for side in ("Typed", peer))
    if operation == "heap-factor":  # A factor of a numerically singular matrix is not unique, but its square is.
        ours, theirs = (factor.reshape(n, n) @ factor.reshape(n, n).T for factor in (ours, theirs))
    return abs(ours - theirs).max() / abs(theirs).max()


def main(folder):
    inputs = write_inputs(folder)
    run("dotnet", "build", "-c", "Release", "-o", folder / "typed", HERE.parent / "Typed.Benchmarks")
    run("g++", "-O3", "-march=native", "-DNDEBUG", "-std=c++17", "-I/usr/include/eigen3", HERE / "eigen.cpp", "-o", folder / "eigen")
    program = folder / "typed" / "Typed.Benchmarks.dll"
    typed, eigen = run("dotnet", program, "large", folder), {}
    for _ in range(ROUNDS):
        keep_best(typed, run("dotnet", program, "small", folder))
        keep_best(eigen, run(folder / "eigen", folder))
    solvers = dict(lyapunov=lambda a, q: scipy.linalg.solve_continuous_lyapunov(a, -q), gramian=finite_gramian)
    peers = {
        "Eigen": eigen,
        "Octave": run("octave-cli", "--quiet", HERE / "octave.m", folder),
        "SciPy": dict(measure(folder, "SciPy", name, n, lambda: solve(inputs[n]["a"], inputs[n]["q"])) for name, solve in solvers.items() for n in (3, 6, 12)),
        "OpenBLAS": dict(measure(folder, "OpenBLAS", "heap-product", n, lambda: inputs[n]["a"] @ inputs[n]["q"]) for n in (200, 500, 1000)),
    }

    print("operation\tn\tTyped (s)\tpeer\tpeer (s)\tratio")
    faults = []
    for operation in ORDER:
        ratios = []
        for key in sorted(key for key in typed if key[0] == operation):
            times = {peer: rows[key][0] for peer, rows in peers.items() if key in rows}
            faults += [f"{key} differs from {peer}" for peer in times if not disagreement(folder, peer, *key) <= AGREEMENT]
            for peer, seconds in times.items():
                print(f"{operation}\t{key[1]}\t{typed[key][0]:.3g}\t{peer}\t{seconds:.3g}\t{typed[key][0] / seconds:.3g}")
            ratios.append(typed[key][0] / min(times.values()))
        allocated = {rows[1] for key, rows in typed.items() if key[0] == operation} - {""}
        print(f"{operation}: geometric mean {numpy.exp(numpy.log(ratios).mean()):.3g}, worst {max(ratios):.3g}", *(f"bytes {size}" for size in allocated), file=sys.stderr)
    print("\n".join(faults) or f"All results agree to {AGREEMENT}.", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(pathlib.Path(name)))
