"""Writes the inputs, runs every side, checks the results against Typed's, and prints the table. Run it through benchmarks/compare."""
import math
import os
import pathlib
import subprocess
import sys
import tempfile
import time

import numpy
import scipy.io
import scipy.linalg
import scipy.signal

import running

HERE = pathlib.Path(__file__).resolve().parent
ORDER = "product apply solve inverse exp lyapunov gramian gramian2d heap-product heap-lyapunov heap-factor heap-exp heap-hankel".split()
ORDER += "filter mpc mpc-slowest kalman joseph runge-kutta unaligned-product inline-cholesky inline-dare load care dare hinf".split()
SOLVERS = """minimal pivoted-qr svd singular-values reduce hankel eigenvalues schur heap-solve heap-inverse damped-exp damped-lyapunov
stein sylvester discretize frequency-response simulate""".split()
FACTORIZATIONS = "symmetric-values symmetric-vectors heap-cholesky".split()
ORDER += SOLVERS + FACTORIZATIONS
ORDER += "delay-margins wide-bode wide-bode-again first-job".split()
ORDER += "pencil-dense pencil-ladder pencil-mna1 hinf-synthesis sparse-factor sparse-reduce".split()
AGREEMENT = 1e-9
ROUNDS = 4  # The smallest operations take turns with Eigen's, since a shared machine's speed drifts.
SOLVER_ROUNDS = 3  # So do the solvers.
SHORT_SPELL = 0.7  # The seconds for each solver in a round, on every side.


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


def write_step_inputs(folder):
    """A has a norm of 0.95, and the two covariances are well conditioned."""
    for n, m in ((2, 1), (4, 2), (5, 2), (6, 3), (9, 3), (12, 6), (15, 6)):
        normal = numpy.random.default_rng(n).standard_normal
        a, q, r = normal((n, n)), normal((n, n)), normal((m, m))
        a *= 0.95 / numpy.linalg.norm(a, 2)
        inputs = dict(a=a, q=q @ q.T / n + numpy.eye(n), c=normal((m, n)), r=r @ r.T + numpy.eye(m), y=normal(m), x=normal(n))
        for name, value in inputs.items():
            value.tofile(folder / f"step-{name}-{n}")


def write_damped_inputs(folder, orders=(10, 30, 50, 100, 200, 400, 500)):
    """A is dense, with frequencies from 0.1 to 2 and a damping of 2%. There are three inputs and three outputs."""
    inputs = {}
    for n in orders:
        normal = numpy.random.default_rng(n).standard_normal
        modes = scipy.linalg.block_diag(*(w * numpy.array([[-0.02, 1], [-1, -0.02]]) for w in numpy.linspace(0.1, 2, n // 2)))
        a, other = (basis @ modes @ numpy.linalg.inv(basis) for basis in (numpy.eye(n) + normal((n, n)) / math.sqrt(4 * n) for _ in "ab"))
        q = normal((n, n))
        inputs[n] = dict(a=a, other=other, sampled=scipy.linalg.expm(a / 2), q=q + q.T, b=normal((n, 3)), c=normal((3, n)))
        inputs[n]["definite"] = q @ q.T / n + numpy.eye(n)
        for name, value in inputs[n].items():
            value.tofile(folder / f"damped-{name}-{n}")
    numpy.savetxt(folder / "table.csv", normal((2000, 2000)), delimiter=",")
    return inputs


def scipy_solvers(a, other, q, b, c, definite, **_):
    linalg, times, none = scipy.linalg, numpy.arange(1000) / 8, numpy.zeros((3, 3))
    inputs = numpy.column_stack([numpy.sin(times), 1 - numpy.cos(times), 0 * times])
    return {
        "pivoted-qr": lambda: abs(linalg.qr(a, pivoting=True)[1][:1, 0]),
        "svd": lambda: linalg.svd(a)[1],
        "singular-values": lambda: linalg.svdvals(a),
        "eigenvalues": lambda: numpy.sort(abs(linalg.eigvals(a))),
        "schur": lambda: numpy.trace(linalg.schur(a)[0]),
        "heap-solve": lambda: numpy.linalg.solve(a, b),
        "heap-inverse": lambda: linalg.inv(a),
        "damped-exp": lambda: linalg.expm(a),
        "damped-lyapunov": lambda: linalg.solve_continuous_lyapunov(a, -q),
        "sylvester": lambda: linalg.solve_sylvester(a, other, -q),
        "discretize": lambda: scipy.signal.cont2discrete((a, b, c, none), 0.125)[1],
        "simulate": lambda: scipy.signal.lsim((a, b, c, none), inputs, times)[1][:, 0],
        "symmetric-values": lambda: numpy.linalg.eigvalsh(q),
        "symmetric-vectors": lambda: numpy.linalg.eigh(q)[0],
        "heap-cholesky": lambda: numpy.linalg.cholesky(definite),
    }


def run(*command):
    """The rows that a program prints, as {(operation, n): (seconds, bytes)}."""
    print("running", *command, file=sys.stderr)
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    rows = [line.split("\t") + [""] for line in output.splitlines() if line.split("\t")[0] in ORDER]
    return {(row[0], int(row[1])): (float(row[2]), row[3]) for row in rows}


def keep_best(best, rows):
    for key, row in rows.items():
        best[key] = min(best.get(key, row), row)


def measure(folder, peer, operation, n, function, seconds=2):
    best, runs, begun = math.inf, 0, time.perf_counter()
    while runs < 3 or time.perf_counter() - begun < seconds:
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
    if operation == "hinf-synthesis":  # Each is only near the optimum, so Typed's norm may be lower, or higher by its tolerance.
        return max(0, ours[0] / theirs[0] - 1.01)
    return abs(ours - theirs).max() / abs(theirs).max()


def compile_eigen(folder, name):
    held = ["-mno-avx512f"] if os.environ.get("DOTNET_EnableAVX512") == "0" else []
    run("g++", "-O3", "-march=native", *held, "-DNDEBUG", "-std=c++17", "-I/usr/include/eigen3", HERE / f"{name}.cpp", "-o", folder / name)
    return folder / name


def take_turns(folder, program, suite, source):
    typed, eigen, peer = {}, {}, compile_eigen(folder, source)
    for _ in range(ROUNDS):
        keep_best(typed, run("dotnet", program, suite, folder))
        keep_best(eigen, run(peer, folder))
    return typed, eigen


def time_steps(folder, program):
    write_step_inputs(folder)
    typed, eigen = take_turns(folder, program, "steps", "eigen-steps")
    return typed, {"Eigen": eigen}


def time_running(folder, program):
    """The square-root filter is held against Eigen's plain Kalman step."""
    write_step_inputs(folder)
    sizes = running.write_inputs(folder)
    typed, eigen = take_turns(folder, program, "running", "eigen-steps")
    for result in folder.glob("Eigen-kalman-*"):
        result.rename(folder / result.name.replace("kalman", "filter"))
    library = "/usr/lib/R/site-library/quadprog/libs"
    run("g++", "-O2", "-std=c++17", HERE / "quadprog.cpp", f"{library}/quadprog.so", f"-Wl,-rpath,{library}:/usr/lib/R/lib", "-o", folder / "quadprog")
    quadprog = {}
    for _ in range(ROUNDS):
        keep_best(quadprog, run(folder / "quadprog", folder, *map(str, sizes)))
    return typed, {"Eigen": {("filter", n): row for (name, n), row in eigen.items() if name == "kalman"}, "quadprog": quadprog}


def time_solvers(folder, program):
    inputs = write_damped_inputs(folder)
    jobs = [(name, n, job) for n in (10, 30, 100, 400) for name, job in scipy_solvers(**inputs[n]).items()]

    # From order 400, SciPy 1.10 discretizes wrongly, and simulates to NaN.
    jobs = [job for job in jobs if job[1] < 400 or job[0] not in ("discretize", "simulate")]
    typed, octave, scipy_rows = {}, {}, {}
    for _ in range(SOLVER_ROUNDS):
        keep_best(typed, run("dotnet", program, "solvers", folder, *SOLVERS, *FACTORIZATIONS))
        keep_best(octave, run("octave-cli", "--quiet", HERE / "octave.m", folder, "solvers"))
        keep_best(scipy_rows, dict(measure(folder, "SciPy", *job, seconds=SHORT_SPELL) for job in jobs))
    return typed, {"Octave": octave, "SciPy": scipy_rows}


def time_large_jobs(folder, program):
    write_damped_inputs(folder)
    return run("dotnet", program, "solvers", folder, "care", "dare", "hinf", "load"), {
        "Octave": run("octave-cli", "--quiet", HERE / "octave.m", folder, "large-jobs"),
        "SciPy": dict([measure(folder, "SciPy", "load", 2000, lambda: numpy.loadtxt(folder / "table.csv", delimiter=","))]),
    }


def time_loops(folder, program):
    write_damped_inputs(folder, (100,))
    return run("dotnet", program, "loops", folder), {"Octave": run("octave-cli", "--quiet", HERE / "loops.m", folder)}


def time_first_job(folder, program):
    """Whole processes, from their start to their end."""

    def process(*command):
        return numpy.array([float(subprocess.run(command, check=True, capture_output=True, text=True).stdout)])

    typed = measure(folder, "Typed", "first-job", 3, lambda: process("dotnet", program.with_name("Typed.FirstJob.dll")), seconds=5)
    octave = measure(folder, "Octave", "first-job", 3, lambda: process("octave-cli", "--quiet", HERE / "first-job.m"), seconds=5)
    return dict([typed]), {"Octave": dict([octave])}


def pencils():
    """A dense pencil of index 1, an RLC ladder of index 2, and SLICOT's MNA_1 where its file is beside the checkout."""
    for n in (100, 400, 1000):
        random = numpy.random.default_rng(n)
        normal, rank = random.standard_normal, 3 * n // 4
        yield "dense", normal((n, rank)) @ normal((rank, n)), normal((n, n)), normal((n, 2))

        # Nodes and coils alternate. One node in four has no capacitor, and a source holds the first.
        e, a = numpy.diag(random.uniform(1, 2, n) * 1e-6), numpy.eye(n, k=1) - numpy.eye(n, k=-1) - numpy.diag(random.uniform(0.1, 1, n))
        e[6::8, 6::8] = e[-1] = a[-1] = a[:, -1] = 0
        a[0, -1], a[-1, 0] = 1, -1
        yield "ladder", e, a, numpy.eye(n)[:, -1:]
    path = HERE.parents[2] / "shared/sparse/mna1.mat"
    if path.exists():
        model = scipy.io.loadmat(path)
        yield "mna1", *(model[name].toarray().astype(float) for name in "EAB")
    else:
        print("MNA_1 is left out, for want of ../shared/sparse/mna1.mat", file=sys.stderr)


def slowest_poles(e, a):
    """The ordered QZ form, with the finite poles first. LAPACK refuses to reorder MNA_1, which is timed up to that refusal."""
    try:
        alpha, beta = scipy.linalg.ordqz(a, e, sort=lambda alpha, beta: abs(beta) * abs(a).max() > 1e-9 * abs(alpha) * abs(e).max())[2:4]
    except ValueError:
        return numpy.array([])
    return numpy.sort(abs(alpha[beta != 0] / beta[beta != 0]))[:10]


def time_descriptors(folder, program):
    scipy_rows = {}
    for name, e, a, b in pencils():
        for letter, matrix in zip("eab", (e, a, b)):
            numpy.ascontiguousarray(matrix).tofile(folder / f"pencil-{name}-{letter}-{len(a)}")
        scipy_rows.update([measure(folder, "SciPy", f"pencil-{name}", len(a), lambda: slowest_poles(e, a))])
        result = folder / f"SciPy-pencil-{name}-{len(a)}"
        if result.stat().st_size == 0:
            (1 / numpy.sort(abs(scipy.linalg.eigvals(numpy.linalg.solve(a, e))))[:-11:-1]).tofile(result)
    return run("dotnet", program, "descriptors", folder), {"SciPy": scipy_rows}


def time_synthesis(folder, program):
    """A lightly damped plant with two loads and two noisy sensors. The errors are two outputs and the two controls."""
    for n, given in write_damped_inputs(folder, (20, 100)).items():
        normal = numpy.random.default_rng(n).standard_normal
        d = numpy.zeros((6, 6))
        d[2:4, 4:] = d[4:, 2:4] = numpy.eye(2)
        b, c = numpy.hstack([normal((n, 2)), numpy.zeros((n, 2)), normal((n, 2))]), numpy.vstack([normal((2, n)), numpy.zeros((2, n)), normal((2, n))])
        for letter, matrix in zip("abcd", (given["a"], b / math.sqrt(n), c / math.sqrt(n), d)):
            matrix.tofile(folder / f"plant-{letter}-{n}")
    return run("dotnet", program, "synthesis", folder), {"Octave": run("octave-cli", "--quiet", HERE / "octave.m", folder, "synthesis")}


def time_sparse(folder, program):
    """Public models, where their files are beside the checkout. A reduction is held against one factorization."""
    for side in ("100", "317", "1000"):
        subprocess.run(["dotnet", program, "plate", side], check=True, stdout=sys.stderr)
    paths = [HERE.parents[2] / f"shared/sparse/{name}.mat" for name in ("bips98_606", "rail_20209", "rail_79841")]
    if not all(path.exists() for path in paths):
        print("The sparse models are left out, for want of ../shared/sparse", file=sys.stderr)
        return {}, {}
    return run("dotnet", program, "sparse", folder, *paths), {"Octave": run("octave-cli", "--quiet", HERE / "octave.m", folder, "sparse", *paths)}


def time_operations(folder, program):
    inputs = write_inputs(folder)
    typed, eigen = take_turns(folder, program, "small", "eigen")
    typed |= run("dotnet", program, "large", folder)
    solvers = dict(lyapunov=lambda a, q: scipy.linalg.solve_continuous_lyapunov(a, -q), gramian=finite_gramian)
    return typed, {
        "Eigen": eigen,
        "Octave": run("octave-cli", "--quiet", HERE / "octave.m", folder, "operations"),
        "SciPy": dict(measure(folder, "SciPy", name, n, lambda: solve(inputs[n]["a"], inputs[n]["q"])) for name, solve in solvers.items() for n in (3, 6, 12)),
        "OpenBLAS": dict(measure(folder, "OpenBLAS", "heap-product", n, lambda: inputs[n]["a"] @ inputs[n]["q"]) for n in (200, 500, 1000)),
    }


def report(folder, typed, peers):
    print("operation\tn\tTyped (s)\tpeer\tpeer (s)\tratio")
    faults = []
    largest = []
    for operation in (operation for operation in ORDER if any(key[0] == operation for key in typed)):
        ratios = []
        for key in sorted(key for key in typed if key[0] == operation):
            times = {peer: rows[key][0] for peer, rows in peers.items() if key in rows}
            faults += [f"{key} differs from {peer}" for peer in times if not disagreement(folder, peer, *key) <= AGREEMENT]
            for peer, seconds in times.items():
                print(f"{operation}\t{key[1]}\t{typed[key][0]:.3g}\t{peer}\t{seconds:.3g}\t{typed[key][0] / seconds:.3g}")
            ratios.append(typed[key][0] / min(times.values()))
        largest += ratios[-1:] if operation in SOLVERS else []
        allocated = {rows[1] for key, rows in typed.items() if key[0] == operation} - {""}
        print(f"{operation}: geometric mean {numpy.exp(numpy.log(ratios).mean()):.3g}, worst {max(ratios):.3g}", *(f"bytes {size}" for size in allocated), file=sys.stderr)
    if largest:
        print(f"solvers at order 400: geometric mean {numpy.exp(numpy.log(largest).mean()):.3g}", file=sys.stderr)
    print("\n".join(faults) or f"All results agree to {AGREEMENT}.", file=sys.stderr)
    return 1 if faults else 0


def build(folder):
    """The programs, with the library precompiled as it is in the package."""
    for project in ("Typed.Benchmarks", "Typed.FirstJob"):
        run("dotnet", "build", "-p:RunAnalyzers=false", "-c", "Release", "-o", folder, HERE.parent / project)
    run("dotnet", "publish", f"-p:Library={folder / 'Typed.Core.dll'}", "-o", folder / "precompiled", HERE.parents[1] / "src/Precompile")
    (folder / "precompiled/Typed.Core.dll").replace(folder / "Typed.Core.dll")


def main(folder, names):
    suites = dict(operations=time_operations, steps=time_steps, running=time_running, solvers=time_solvers, loops=time_loops)
    suites |= dict(large=time_large_jobs, start=time_first_job, descriptors=time_descriptors, synthesis=time_synthesis, sparse=time_sparse)
    build(folder / "typed")
    return max(report(folder, *suites[name](folder, folder / "typed" / "Typed.Benchmarks.dll")) for name in names or suites)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(pathlib.Path(name), sys.argv[1:]))
