"""Times a plain NumPy Newton fit of the Huggins/Alho model, and prints the seconds and the estimated total.

The arguments are those of peers.R. It stops at the same precision as our fit, and works out no standard error.
"""
import sys
import time

import numpy as np

values = np.fromfile(sys.argv[2]).reshape(-1, int(sys.argv[3])).T[: int(sys.argv[5])]
lists = int(sys.argv[4])
caught = values[:, :lists]


def chances(design, coefficients):
    p = 1 / (1 + np.exp(-design @ coefficients.T))
    return p, 1 - np.prod(1 - p, axis=1)


def fit():
    design = np.column_stack([np.ones(len(values)), values[:, lists:]])
    coefficients = np.zeros((lists, design.shape[1]))
    while True:
        p, seen = chances(design, coefficients)
        expected = p / seen[:, None]
        blocks = [[None] * lists for _ in range(lists)]
        for j in range(lists):
            for k in range(j, lists):
                both = expected[:, j] if j == k else expected[:, j] * p[:, k]
                weights = both - expected[:, j] * expected[:, k]
                blocks[j][k] = blocks[k][j] = design.T @ (design * weights[:, None])
        step = np.linalg.solve(np.block(blocks), ((caught - expected).T @ design).ravel())
        coefficients += step.reshape(coefficients.shape)
        if np.abs(step).max() < 1e-6:
            return np.sum(1 / chances(design, coefficients)[1])


start = time.perf_counter()
total = fit()
print(time.perf_counter() - start, total)
