"""Compare us with ProbLog on seeded random programs; enumerating the worlds settles who is right.

Run it from the project's root, after a build. It exits 1 if we are wrong on any program.
"""
from __future__ import annotations

import argparse
import random
import signal
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

from problog import get_evaluatable
from problog.program import PrologString

from programs import Generator, Program
from worlds import Worlds

MOST_WORLDS = 1 << 17
PEER_SECONDS = 5
PEER_ERRORS = {"InconsistentEvidenceError": "IMPOSSIBLE_EVIDENCE", "NegativeCycle": "NEGATIVE_CYCLE"}
Outcome = dict[str, float] | str  # the probabilities, or the reason for a refusal


def generate(seed: int, number: int) -> tuple[Program, Worlds]:
    rng = random.Random(f"{seed}/{number}")
    while True:
        program = Generator(rng).program()
        worlds = Worlds(program)
        if not 4 <= worlds.count <= MOST_WORLDS:
            continue
        # Random evidence is impossible too often to leave enough numbers to compare.
        if rng.random() < 0.25 or worlds.answers() != "IMPOSSIBLE_EVIDENCE":
            return program, worlds


def run_ours(programs: list[Program], classpath: str) -> list[Outcome]:
    with tempfile.TemporaryDirectory() as folder:
        texts = Path(folder, "programs.txt")
        texts.write_text("\f".join(program.text for program in programs), encoding="utf-8")
        command = ["java", "-cp", classpath, str(Path(__file__).with_name("Batch.java")), str(texts)]
        lines = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    outcomes: list[Outcome] = []
    for line in lines:
        status, *fields = line.split("\t")
        outcomes.append(dict(zip(fields[::2], map(float, fields[1::2]))) if status == "OK" else status)
    return outcomes


def run_problog(program: Program) -> Outcome:
    signal.alarm(PEER_SECONDS)
    try:
        results = get_evaluatable("sdd").create_from(PrologString(program.text)).evaluate()
        return {str(atom).replace(" ", ""): float(value) for atom, value in results.items()}
    except Exception as error:  # ProbLog also fails with Python's own errors.
        return PEER_ERRORS.get(type(error).__name__, type(error).__name__)
    finally:
        signal.alarm(0)


def agree(first: Outcome, second: Outcome) -> bool:
    if isinstance(first, str) or isinstance(second, str):
        return first == second
    return all(abs(first.get(atom, 0) - second.get(atom, 0)) <= 1e-9 for atom in first.keys() | second.keys())


def is_right(outcome: Outcome, truth: Outcome, worlds: Worlds) -> bool:
    """A ground cycle through negation may be refused even where every world has one model."""
    if outcome == "NEGATIVE_CYCLE":
        return worlds.has_negative_cycle()
    return agree(outcome, truth) or (truth == "NEGATIVE_CYCLE" and outcome == "IMPOSSIBLE_EVIDENCE")


def time_out(*_: object) -> None:
    raise TimeoutError


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--classpath", default="cli/target/credence.jar")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, time_out)

    cases = [generate(args.seed, number) for number in range(args.programs)]
    ours = run_ours([program for program, _ in cases], args.classpath)
    tally: Counter[str] = Counter()
    faults = []
    for number, ((program, worlds), outcome) in enumerate(zip(cases, ours, strict=True)):
        truth, peer = worlds.answers(), run_problog(program)
        if not is_right(outcome, truth, worlds):
            verdict = "we are wrong"
            faults.append(f"% program {number}\n{program.text}% ours {outcome}\n% ProbLog {peer}\n% worlds {truth}")
        elif agree(outcome, peer):
            verdict = "both refuse" if isinstance(outcome, str) else "both give the same numbers"
        elif is_right(peer, truth, worlds):
            verdict = "only one refuses a cycle through negation, and neither is wrong"
        else:
            verdict = "ProbLog fails" if isinstance(peer, str) else "ProbLog gives wrong numbers"
        tally[verdict] += 1
    for fault in sorted(faults, key=len)[:3]:
        print(fault, end="\n\n")
    for verdict, count in tally.most_common():
        print(f"{count:6} {verdict}")
    return 1 if faults or tally["both give the same numbers"] * 2 < args.programs else 0


if __name__ == "__main__":
    sys.exit(main())
