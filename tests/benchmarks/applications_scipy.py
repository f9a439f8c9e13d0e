"""Minimises a function of the unit box with one of SciPy's methods: METHOD SIZE SEED.

It prints SciPy's version, and then each point as a line of JSON, and reads the point's value back.
Whenever the method stops it starts again at random, until its input ends.
"""
import json
import sys

import numpy
import scipy
from scipy.optimize import minimize

method, size, seed = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
if method == "COBYQA" and numpy.lib.NumpyVersion(scipy.__version__) < "1.14.0":
    sys.exit(f"COBYQA needs SciPy 1.14 or later; found {scipy.__version__}")
options = {"initial_tr_radius": 0.25} if method == "COBYQA" else {}


def value_at(point):
    print(json.dumps(numpy.clip(point, 0, 1).tolist()), flush=True)
    return float(sys.stdin.readline() or sys.exit())


print(scipy.__version__, flush=True)
random = numpy.random.default_rng(seed)
while True:
    minimize(value_at, random.random(size), method=method, bounds=[(0, 1)] * size, options=options)
