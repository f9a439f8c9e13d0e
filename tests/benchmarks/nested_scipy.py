"""Times nested scipy.optimize.differential_evolution on SMD1, and prints the figures as JSON.

The settings are the paper's, with SciPy's nearest strategy. It stops after the seconds given.
"""
import json
import math
import sys
import time

import scipy
from scipy.optimize import differential_evolution

EDGE = math.pi / 2 - 1e-5
LEADER_BOUNDS = [(-5, 10)] * 5
FOLLOWER_BOUNDS = [(-5, 10)] * 3 + [(-EDGE, EDGE)] * 2
# popsize multiplies the number of variables: 30 members.
SETTINGS = dict(
    strategy="randtobest1bin", popsize=6, mutation=0.8, recombination=0.9, maxiter=200, polish=False
)


class TimeIsUp(Exception):
    pass


def follower(y, x):
    link = (x[3] - math.tan(y[3])) ** 2 + (x[4] - math.tan(y[4])) ** 2
    return x[0] ** 2 + x[1] ** 2 + x[2] ** 2 + y[0] ** 2 + y[1] ** 2 + y[2] ** 2 + link


def leader(x):
    global evaluations
    if time.process_time() - start > float(sys.argv[1]):
        raise TimeIsUp
    response = differential_evolution(
        follower, FOLLOWER_BOUNDS, args=(x.tolist(),), seed=evaluations, tol=1e-6, **SETTINGS
    )
    evaluations += response.nfev
    return response.fun + x[3] ** 2 + x[4] ** 2


evaluations = 0
start = time.process_time()
try:
    differential_evolution(leader, LEADER_BOUNDS, seed=1, **SETTINGS)
except TimeIsUp:
    pass
nanoseconds = (time.process_time() - start) * 1e9 / evaluations
print(json.dumps({"version": scipy.__version__, "nanoseconds": nanoseconds}))
