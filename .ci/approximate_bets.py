#!/usr/bin/env python3
"""Can one bet on an approximated conclusion? approximate_bets.py WORKLOADS SEED CASES

Draws the cases of WORKLOADS/bets.py, whose evidence comes from the truth, ties them all together by
a shared cause too weak to change any, and forces the approximation. Call it from the project's root.
The bias is measured against Bayes' rule on the same cases, and the intervals against the truth.
"""
import importlib
import json
import math
import subprocess
import sys
import tempfile
from typing import Any

import numpy as np

MOST_BIAS = 0.02
LEAST_COVERAGE = 0.87
FORCED = ["--budget", "1", "--approximate", "--format", "json"]


def log_beta(alpha: float, beta: float) -> float:
    return math.lgamma(alpha) + math.lgamma(beta) - math.lgamma(alpha + beta)


def bayes(family: Any, signs: np.ndarray) -> float:
    """The mean of the truth over all cases with these signs: each label's signs are beta-binomial."""
    log_odds = math.log(family.prior / (1 - family.prior))
    for shapes, seen in zip(family.shapes, signs.reshape(-1, family.uses).sum(axis=1), strict=True):
        given, without = (log_beta(a + seen, b + family.uses - seen) - log_beta(a, b) for a, b in shapes)
        log_odds += given - without
    return 1 / (1 + math.exp(-log_odds))


def judge(bets: Any, name: str, cases: int, rng: np.random.Generator) -> bool:
    family = bets.FAMILIES[name]
    drawn = [bets.draw(family, rng) for _ in range(cases)]
    lines = [f"{bets.program(family, n, signs)}\n1.0e-7::cause{n} :- tie." for n, (_, signs, _) in enumerate(drawn)]
    with tempfile.NamedTemporaryFile("w", suffix=".pl") as file:
        file.write("\n".join(["0.5::tie.", *lines]))
        file.flush()
        found = json.loads(subprocess.check_output(["./credence", "infer", file.name, *FORCED]))["conclusions"]
    said = {c["atom"]: (c["mean"], c["interval"]["low"], c["interval"]["high"]) for c in found if not c["exact"]}
    mean, low, high = np.array([said[f"cause{n}"] for n in range(cases)]).T
    truth = np.array([chance for _, _, chance in drawn])
    off = mean - [bayes(family, signs) for _, signs, _ in drawn]
    fifths = [off[part] for part in np.array_split(np.argsort(mean, kind="stable"), 5)]
    gap, error = max(((abs(own.mean()), own.std() / len(own) ** 0.5) for own in fifths), key=lambda g: g[0] + 2 * g[1])
    coverage = ((low <= truth) & (truth <= high)).mean()
    print(f"{name}: off by {gap:.4f} ± {error:.4f} in the worst fifth, and by {off.mean():+.4f} in all; "
          f"a case by {(off**2).mean() ** 0.5:.3f} (root mean square); 90% intervals cover {coverage:.3f}")
    return bool(gap + 2 * error <= MOST_BIAS and coverage >= LEAST_COVERAGE)


def main() -> int:
    sys.dont_write_bytecode = True
    sys.path.append(sys.argv[1])
    bets = importlib.import_module("bets")
    rng = np.random.default_rng(int(sys.argv[2]))
    passed = [judge(bets, name, int(sys.argv[3]), rng) for name in bets.FAMILIES]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
