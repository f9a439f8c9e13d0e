# The follower of carbon_tax.ts: a grid meets a demand of 1 at the least cost, tax included.
import json
import sys

import numpy as np
from scipy.optimize import minimize

for line in sys.stdin:
    (tax,) = json.loads(line)["x"]
    price = np.array([2 + tax, 3 + 0.4 * tax, 4])  # coal, gas, hydro
    best = minimize(lambda y: price @ y + 2 * y @ y, [1, 0, 0], jac=lambda y: price + 4 * y,
                    bounds=[(0, 1)] * 3, constraints={"type": "eq", "fun": lambda y: sum(y) - 1},
                    method="SLSQP", tol=1e-12)
    print(json.dumps(best.x.tolist() if best.success else [np.nan]), flush=True)
