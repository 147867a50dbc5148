"""Times scikit-learn's fastest solver for an unpenalised logistic regression, and prints the seconds and the estimated total.

The arguments are those of peers.R. Only the fit is timed: scikit-learn gives no standard errors.
"""
import statistics
import sys
import time

import numpy as np
from sklearn.linear_model import LogisticRegression

values = np.fromfile(sys.argv[2]).reshape(-1, int(sys.argv[3])).T
caught, covariates = values[:, 1], np.ascontiguousarray(values[:, 2:])


def measure(solver):
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        fit = LogisticRegression(penalty=None, solver=solver).fit(covariates, caught)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), np.sum(caught / fit.predict_proba(covariates)[:, 1])


print(*min(measure(solver) for solver in ("lbfgs", "newton-cholesky", "newton-cg")))
