"""Minimises a function with another library's method. The one argument is the task, as JSON.

It prints the library's version. Then it prints each round of points as a line of JSON, and reads
their values back, until its input ends. Before a round it may name the point that it recommends.
"""
import json
import sys

import numpy

task = json.loads(sys.argv[1])
low, high = numpy.array(task["bounds"], dtype=float).T
size, seed, workers = len(low), task["seed"], task["workers"]
categorical = task["categorical"]
whole = sorted({*task["integers"], *categorical})
random = numpy.random.default_rng(seed)
middle = numpy.full(size, 0.5)
FIRST_STEP = 0.25


def say(**fields):
    print(json.dumps(fields), flush=True)


def values_at(points):
    say(points=numpy.asarray(points, dtype=float).tolist())
    return numpy.array(json.loads(sys.stdin.readline() or sys.exit()), dtype=float)


def in_box(shares):
    return low + numpy.clip(shares, 0, 1) * (high - low)


def value_in_box(shares):
    return float(values_at([in_box(shares)])[0])


def within_limit(x):
    """Drops choices at random until no more than the limit are made."""
    while task["mostChosen"] is not None and x.sum() > task["mostChosen"]:
        x[random.choice(numpy.flatnonzero(x))] = 0
    return x


def scipy_minimize():
    import scipy.optimize

    if numpy.lib.NumpyVersion(scipy.__version__) < "1.14.0":
        sys.exit(f"the peers need SciPy 1.14 or later; found {scipy.__version__}")
    say(version=f"SciPy {scipy.__version__}")
    return lambda *args, **more: scipy.optimize.minimize(*args, bounds=[(0, 1)] * size, **more)


def restarted_scipy():
    minimize, method = scipy_minimize(), task["method"]
    options = {"initial_tr_radius": FIRST_STEP} if method == "COBYQA" else {}
    while True:
        minimize(value_in_box, random.random(size), method=method, options=options)


def parallel_lbfgsb():
    def with_gradient(shares):
        steps = numpy.where(shares > 0.5, -1e-7, 1e-7)
        points = in_box(numpy.vstack([shares, shares + numpy.diag(steps)]))
        rounds = [values_at(points[k : k + workers]) for k in range(0, size + 1, workers)]
        values = numpy.concatenate(rounds)
        return values[0], (values[1:] - values[0]) / steps

    minimize, start = scipy_minimize(), middle
    while True:
        minimize(with_gradient, start, jac=True, method="L-BFGS-B")
        start = random.random(size)


def cma_es():
    import cma

    say(version=f"cma {cma.__version__}")
    options = {"bounds": [0, 1], "seed": seed, "verbose": -9, "verb_log": 0}
    strategy = cma.CMAEvolutionStrategy(middle, FIRST_STEP, options | ({"popsize": workers} if workers > 1 else {}))
    while True:
        shares = strategy.ask()
        rounds = [values_at(in_box(shares[k : k + workers])) for k in range(0, len(shares), workers)]
        strategy.tell(shares, numpy.concatenate(rounds).tolist())
        if task["isNoisy"]:
            say(answer=in_box(strategy.result.xfavorite).tolist())


def py_bobyqa():
    import pybobyqa

    say(version=f"Py-BOBYQA {pybobyqa.__version__}")
    numpy.random.seed(seed)
    # Its default for noise is a full quadratic, which takes minutes a run from 20 variables on.
    points = (size + 1) * (size + 2) // 2 if size <= 10 else 2 * size + 1
    found = pybobyqa.solve(
        value_in_box, middle, bounds=(numpy.zeros(size), numpy.ones(size)), npt=points,
        rhobeg=FIRST_STEP, maxfun=task["budget"], objfun_has_noise=True, do_logging=False,
    )
    say(answer=in_box(found.x).tolist())


def optuna_study():
    import optuna

    say(version=f"Optuna {optuna.__version__}")
    optuna.logging.set_verbosity(optuna.logging.ERROR)

    def suggest(trial, j):
        if j in categorical:
            return trial.suggest_categorical(f"x{j}", range(int(low[j]), int(high[j]) + 1))
        if j in whole:
            return trial.suggest_int(f"x{j}", int(low[j]), int(high[j]))
        return trial.suggest_float(f"x{j}", low[j], high[j])

    def objective(trial):
        return values_at([within_limit(numpy.array([suggest(trial, j) for j in range(size)]))])[0]

    sampler = {"TPE": optuna.samplers.TPESampler, "GPSampler": optuna.samplers.GPSampler}
    optuna.create_study(sampler=sampler[task["method"]](seed=seed)).optimize(objective)


def one_plus_one():
    """Keeps a flip, a swap or a step if it is no worse. It pays for no point twice."""

    def moved(x):
        x = x.copy()
        if task["mostChosen"] is not None and 0 < x.sum() < size and random.random() < 0.5:
            x[[random.choice(numpy.flatnonzero(x == 0)), random.choice(numpy.flatnonzero(x))]] = 1, 0
            return x
        for j in random.choice(size, min(size, random.geometric(0.6)), replace=False):
            step = random.normal() * (high[j] - low[j]) * 0.3 * 0.1 ** random.random()
            if j in categorical or (j in whole and high[j] - low[j] == 1):
                x[j] = low[j] + (x[j] - low[j] + random.integers(1, high[j] - low[j] + 1)) % (high[j] - low[j] + 1)
            else:
                x[j] += numpy.sign(step) * numpy.ceil(abs(step)) if j in whole else step
        return within_limit(numpy.clip(x, low, high))

    say(version=f"NumPy {numpy.__version__}")
    best = in_box(0.45 + 0.1 * random.random(size))
    best[whole] = numpy.round(best[whole])
    least, seen = values_at([within_limit(best)])[0], {tuple(best)}
    for _ in range(200 * task["budget"]):
        x = moved(best)
        if tuple(x) not in seen:
            seen.add(tuple(x))
            value = values_at([x])[0]
            if value <= least:
                best, least = x, value


{
    "COBYQA": restarted_scipy,
    "L-BFGS-B": parallel_lbfgsb if workers > 1 else restarted_scipy,
    "Powell": restarted_scipy,
    "CMA-ES": cma_es,
    "Py-BOBYQA": py_bobyqa,
    "TPE": optuna_study,
    "GPSampler": optuna_study,
    "(1+1)": one_plus_one,
}[task["method"]]()
