"""What is measured. A section yields its cases: a name, and a function that gives the row."""
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import agreement
import agrum_peer
import ours
import problog_peer
import whole_sessions
from approximation import coverage, shops
from hard_models import affordable, models
from changes import additions, changes
from oracles import UNWEIGHED, truth
from questions import importance, questions
from table import Row, at_most, figure, megabytes, seconds
from workloads import ROOT, Workload, generated

Cases = Iterator[tuple[str, Callable[[], Row]]]

PROBLOG_SIZES = {"payments": 500, "hub": 2000, "chain": 700, "alarms": 10_000, "smokers": 26, "grid": 7}
LARGE_SIZES = {"payments": 100_000, "hub": 100_000, "chain": 100_000, "alarms": 100_000,
               "smokers": 100, "grid": 14}


@dataclass(frozen=True)
class Setting:
    jmh: ours.Jmh
    networks: list[Workload]
    models: list[Workload]
    problog_limit: float

    def workloads(self, sizes: dict[str, int]) -> list[Workload]:
        return [generated(*pair) for pair in sizes.items()] + self.networks


def problog(setting: Setting) -> Cases:
    """Text to answers with `first-order`, against the faster of ProbLog's two back ends"""

    def row(workload: Workload) -> Row:
        found = ours.answers(workload, "first-order")
        agreement.at_means(found, truth(workload, vary=False))
        own = setting.jmh.from_text(workload, "first-order").seconds
        # A bound must be long enough to decide the target, up to a minute.
        peer = problog_peer.fastest(workload.at_means(), max(setting.problog_limit, min(60, 110 * own)))
        if peer.answers is None:
            other, bound = f"> {seconds(peer.seconds)}", "> "
        else:
            agreement.with_peer(found, peer.answers)
            other, bound = f"{seconds(peer.seconds)} ({peer.back_end})", ""
        ratio = peer.seconds / own
        return Row(seconds(own), other, f"{bound}{figure(ratio)}× faster", "≥ 100×", ratio >= 100)

    for workload in setting.workloads(PROBLOG_SIZES):
        yield workload.name, partial(row, workload)


def large(setting: Setting) -> Cases:
    """Large programs with the default settings, in a cold JVM, against an oracle"""

    def row(workload: Workload) -> Row:
        start = time.perf_counter()
        found = ours.answers(workload, "auto")
        taken = time.perf_counter() - start
        checked = ours.answers(workload, "sampling") if workload.family in UNWEIGHED else found
        agreement.in_distribution(checked, truth(workload))
        agreement.at_means(ours.answers(workload, "probability"), truth(workload))
        return Row(seconds(taken), f"{len(found):,} of {len(found):,} agree", "", "right answers", True)

    def refusal() -> Row:
        start = time.perf_counter()
        try:
            ours.answers(generated("grid", 60), "first-order")
        except ours.Failure as failure:
            if "InputException" not in str(failure):
                raise
            taken = time.perf_counter() - start
            return Row(seconds(taken), "", "", "refused in 10 s", taken <= 10)
        raise ours.Failure("it was answered. Choose a harder program.")

    for workload in setting.workloads(LARGE_SIZES):
        yield workload.name, partial(row, workload)
    yield "grid 60, which is too hard", refusal


def scaling(setting: Setting) -> Cases:
    """Size 100,000 against size 10,000, with the default settings"""
    def warm(workload: Workload, turn: int) -> float:
        return setting.jmh.settled(workload, turn).seconds

    def by_turns(measure: Callable[[Workload, int], float], large: Workload, small: Workload) -> Row:
        times = [(measure(large, turn), measure(small, turn)) for turn in range(ours.TURNS)]
        return at_most(15, *map(statistics.median, zip(*times)))

    def allocated(*pair: Workload) -> Row:
        return at_most(15, *(setting.jmh.settled(each).allocated for each in pair), megabytes)

    def held(*pair: Workload) -> Row:
        return at_most(15, *(float(ours.probe("program-heap", each.path)[0]) for each in pair), megabytes)

    rows = {
        "time, warm": partial(by_turns, warm),
        "time of `./credence infer`": partial(by_turns, lambda each, _: ours.command_line_seconds(each, "auto")),
        "memory allocated": allocated,
        "memory held": held,
    }
    for family in ("payments", "hub", "chain", "alarms"):
        for name, row in rows.items():
            yield f"{family}, {name}", partial(row, generated(family, 100_000), generated(family, 10_000))


def agrum(setting: Setting) -> Cases:
    """A parsed network to answers with `probability`, against pyAgrum's lazy propagation"""

    def row(workload: Workload) -> Row:
        network = agrum_peer.Network(workload.text())
        agreement.with_peer(ours.answers(workload, "probability"), network.solve())
        times = [(ours.methods_by_turns("parsed", workload, "probability")[0], network.seconds()) for _ in range(ours.TURNS)]
        return at_most(3, *map(statistics.median, zip(*times)))

    for workload in setting.networks:
        yield workload.name, partial(row, workload)


def methods(setting: Setting) -> Cases:
    """One method against another, from text to answers"""

    def row(limit: float, workload: Workload, *pair: str) -> Row:
        return at_most(limit, *ours.methods_by_turns("text", workload, *pair))

    def command_line(workload: Workload) -> Row:
        times = [[ours.command_line_seconds(workload, method) for method in ("auto", "first-order")]
                 for _ in range(ours.TURNS)]
        return at_most(3, *map(statistics.median, zip(*times)))

    for workload in setting.workloads(LARGE_SIZES):
        name = f"`first-order` / `probability`, {workload.name}"
        yield name, partial(row, 2, workload, "first-order", "probability")
    payments = generated("payments", 100_000)
    name = f"`auto` / `first-order`, {payments.name}"
    yield name, partial(row, 3, payments, "auto", "first-order")
    yield f"{name}, by `./credence infer`", partial(command_line, payments)


def session(_: Setting) -> Cases:
    """Whole sessions of `fraud.udrl`, against the same joins in plain DRL"""
    yield "a new session for one card and five payments", whole_sessions.request
    yield "the same on two threads, against one", whole_sessions.threads
    yield "100,000 payments, time", whole_sessions.large
    yield "100,000 payments, heap", whole_sessions.heap


def incremental(_: Setting) -> Cases:
    """One more payment and `fireAllRules()`, in a session of 100,000 against one of 1,000"""

    @cache
    def taken() -> list[tuple[float, ...]]:
        lines = ours.main_class("OneMorePayment", *(generated("payments", size).path for size in (100_000, 1_000)))
        return list(zip(*(map(float, line.split()) for line in lines)))

    yield "median", lambda: at_most(2, *taken()[0])
    yield "99th percentile", lambda: at_most(2, *taken()[1])


def soak(_: Setting) -> Cases:
    """Live heap in a changing session of 5,000 payments: the highest of nine later readings against the first"""

    def row(*arguments: object) -> Row:
        readings = [float(line) for line in ours.probe("soak", *arguments)]
        return at_most(1.1, max(readings[1:]), readings[0], megabytes)

    yield "`fraud.udrl`, 1,000,000 inserts and as many deletes", partial(row, 1_000_000, "fraud.udrl", 0.05)
    yield "`campaign.udrl`, 400,000 of each", partial(row, 400_000, "campaign.udrl", 0.001)


def constructs(_: Setting) -> Cases:
    """A new session to exact conclusions, warm, with the default settings and nothing cached"""

    def row(case: str) -> Row:
        taken = ours.construct_seconds(case)
        return Row(seconds(taken), "", "", "≤ 1 s", taken <= 1)

    yield "`at least 50 of` 1,000 facts, each with its own probability", partial(row, "at-least")
    yield "`at least 50 of` 1,000 facts with one Beta label", partial(row, "at-least-beta")
    yield "`one per` with 10,000 weighted matches in one choice", partial(row, "one-per")
    yield "the same, with one head observed to be false", partial(row, "one-per-evidence")


def learning(_: Setting) -> Cases:
    """`learn` on the first 3,000 loans of the credit example, against `run` on the same, as whole commands"""
    rules, data = ROOT / "examples" / "credit" / "credit.udrl", ROOT.parent / "shared" / "data" / "credit.csv"

    def row() -> Row:
        with tempfile.TemporaryDirectory() as folder:
            loans = Path(folder, "credit.csv")
            loans.write_bytes(b"".join(data.read_bytes().splitlines(keepends=True)[:3001]))
            # The first turn is not counted, since it may build the command.
            turns = [[ours.command_seconds(command, rules, loans, "--skip-unknown-fields")
                      for command in ("learn", "run")] for _ in range(ours.TURNS + 1)][1:]
        return at_most(3, *map(statistics.median, zip(*turns)))

    if data.exists():
        yield "credit", row


SECTIONS = {f.__name__: f for f in (problog, large, scaling, agrum, methods, session, incremental, changes, additions, soak, constructs,
                                    learning, models, affordable, questions, importance, coverage, shops)}
