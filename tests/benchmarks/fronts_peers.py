"""Approximates a front with another library's method. The one argument is the task, as JSON.

It prints the library's version. Then it prints each round of points as a line of JSON, and reads
their objectives and constraints back, until its input ends.
"""
import json
import sys

import numpy

task = json.loads(sys.argv[1])
low, high = numpy.array(task["bounds"], dtype=float).T
objectives = task["objectives"]


def say(**fields):
    print(json.dumps(fields), flush=True)


def outputs_at(points):
    say(points=numpy.asarray(points, dtype=float).tolist())
    return numpy.array(json.loads(sys.stdin.readline() or sys.exit()), dtype=float)


def tpe():
    import optuna

    say(version=f"Optuna {optuna.__version__}")
    optuna.logging.set_verbosity(optuna.logging.ERROR)

    def objective(trial):
        (row,) = outputs_at([[trial.suggest_float(f"x{j}", *ends) for j, ends in enumerate(zip(low, high))]])
        trial.set_user_attr("constraints", row[objectives:].tolist())
        return row[:objectives].tolist()

    constraints = (lambda trial: trial.user_attrs["constraints"]) if task["constraints"] else None
    sampler = optuna.samplers.TPESampler(seed=task["seed"], constraints_func=constraints)
    optuna.create_study(directions=["minimize"] * objectives, sampler=sampler).optimize(objective)


def nsga2():
    import pymoo
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.config import Config
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    Config.warnings["not_compiled"] = False
    say(version=f"pymoo {pymoo.__version__}")

    class Composed(Problem):
        def _evaluate(self, points, out, *args, **kwargs):
            rows = outputs_at(points)
            out["F"] = rows[:, :objectives]
            if task["constraints"]:
                out["G"] = rows[:, objectives:]

    problem = Composed(n_var=len(low), n_obj=objectives, n_ieq_constr=task["constraints"], xl=low, xu=high)
    minimize(problem, NSGA2(), ("n_gen", 10**6), seed=task["seed"])


{"TPE": tpe, "NSGA-II": nsga2}[task["method"]]()
