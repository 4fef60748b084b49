"""Runs ProbLog's lfi on the first data sets that LearningExperiment wrote, and compares the two.

Usage: lfi.py FOLDER COUNT. Fails if our RMSE is above 1.05 times ProbLog's.
"""

import csv
import json
import math
import sys
import time
from pathlib import Path

from problog.learning.lfi import run_lfi
from problog.logic import Term
from problog.program import PrologString

MOST_RMSE_RATIO = 1.05

# As "problog lfi -n 100". Its default of 10,000 iterations takes minutes on some data sets.
OPTIONS = {"max_iter": 100, "min_improv": 1e-10, "propagate_evidence": True}


def read_cases(path: Path) -> list[list[tuple[Term, bool]]]:
    with path.open(newline="") as file:
        return [
            [(Term.from_string(atom), value == "true") for atom, value in row.items() if value]
            for row in csv.DictReader(file)
        ]


def rmse(estimates: list[float], truths: list[float]) -> float:
    squares = [(a - b) ** 2 for a, b in zip(estimates, truths, strict=True)]
    return math.sqrt(sum(squares) / len(squares))


def main(folder: Path, count: int) -> int:
    model = (folder / "model.pl").read_text().replace("beta(1,1)", "t(0.5)")
    results = [json.loads(line) for line in (folder / "means.jsonl").read_text().splitlines()]
    results = results[:count]
    theirs: list[float] = []
    their_seconds = 0.0
    for number in range(len(results)):
        cases = [case for case in read_cases(folder / f"cases-{number}.csv") if case]
        start = time.process_time()
        weights = run_lfi(PrologString(model), cases, **OPTIONS)[1]
        their_seconds += time.process_time() - start
        theirs += [float(weight) for weight in weights]
        print(f"lfi: {number + 1} of {len(results)}", file=sys.stderr)

    truths = [value for result in results for value in result["truth"]]
    our_rmse = rmse([value for result in results for value in result["learned"]], truths)
    their_rmse = rmse(theirs, truths)
    our_seconds = float((folder / "seconds.txt").read_text().split()[len(results) - 1])
    print(f"\nThe first {len(results)} data sets {'RMSE':>10} {'Processor seconds':>18}")
    print(f"{'Credence, from a cold JVM':26} {our_rmse:6.4f} {our_seconds:18.2f}")
    print(f"{'ProbLog lfi':26} {their_rmse:6.4f} {their_seconds:18.2f}")
    print(f"RMSE ratio {our_rmse / their_rmse:.3f}; {their_seconds / our_seconds:.0f} times as fast")
    return 0 if our_rmse <= MOST_RMSE_RATIO * their_rmse else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2])))
