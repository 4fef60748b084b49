"""Whole sessions of `fraud.udrl` against the same joins in plain DRL, each side in its own JVM."""
import statistics
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import agreement
import ours
from oracles import truth
from table import Row, at_most, figure, megabytes
from workloads import generated

Side = Callable[[int, float], float]
"""Takes a turn on so many threads for so many seconds, and gives the seconds per session."""

UNCERTAIN, PLAIN = "fraud.udrl", "plain.drl"
# Seconds. The time settles only after some 60,000 small sessions, or ten large ones.
WARM_UP = 15


@contextmanager
def _side(*arguments: object) -> Iterator[Side]:
    command = ours.java_command("io.credence.benchmarks.SessionTurns", *arguments)
    command[1:1] = ours.whole(ours.HEAP)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as jvm:
        def turn(threads: int, seconds: float) -> float:
            assert jvm.stdin and jvm.stdout
            print(threads, seconds, file=jvm.stdin, flush=True)
            if not (answer := jvm.stdout.readline()):
                raise ours.Failure(f"the JVM for {arguments[0]} has ended")
            return float(answer)

        yield turn


def _by_turns(turns: int, *sides: Callable[[], float]) -> list[float]:
    """The median of each side."""
    return [statistics.median(times) for times in zip(*([side() for side in sides] for _ in range(turns)))]


def request() -> Row:
    with _side(UNCERTAIN) as uncertain, _side(PLAIN) as plain:
        for side in (uncertain, plain):
            side(1, WARM_UP)
        return at_most(3, *_by_turns(9, lambda: uncertain(1, 0.4), lambda: plain(1, 0.4)))


def threads() -> Row:
    with _side(UNCERTAIN) as uncertain:
        # The first part leaves the JIT a core of its own.
        uncertain(1, WARM_UP)
        uncertain(2, 2)
        two, one = _by_turns(9, lambda: uncertain(2, 0.4), lambda: uncertain(1, 0.4))
    return Row(f"{figure(1 / two)} a second", f"{figure(1 / one)} a second", f"{figure(one / two)}×",
               "≥ 1.7×", one >= 1.7 * two)


def large() -> Row:
    workload = generated("payments", 100_000)
    agreement.in_distribution(ours.session_answers(workload), truth(workload))
    with _side(UNCERTAIN, workload.path) as uncertain, _side(PLAIN, workload.path) as plain:
        for side in (uncertain, plain):
            side(1, WARM_UP)
        # A turn spans several sessions, so that each bears its share of collections.
        return at_most(2.5, *_by_turns(9, lambda: uncertain(1, 2), lambda: plain(1, 2)))


def heap() -> Row:
    path = generated("payments", 100_000).path
    held = (float(ours.probe("session-heap", path, rules)[0]) for rules in (UNCERTAIN, PLAIN))
    return at_most(1.7, *held, unit=megabytes)
