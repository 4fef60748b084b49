"""The sections on hard public models, each of which has the best tool of its family as its peer."""
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import agreement
import agrum_peer
import graphillion_peer
import ours
import problog_peer
import scram_peer
from table import Row, at_most, figure, plain, seconds
from workloads import FOLDER, Workload

if TYPE_CHECKING:
    from sections import Setting

Cases = Iterator[tuple[str, Callable[[], Row]]]
Solved = tuple[dict[str, float], float]
HEAP = "-Xmx3g"
PAYMENTS = (400, 700)
PROBLOG_SECONDS = 30
# The machine's speed drifts over seconds, so against a peer this quick the two sides take turns.
QUICK = 0.25
# SCRAM prints six digits.
SCRAM_ERROR = 1e-5


def _warm(model: Workload, *methods: str) -> list[float]:
    return ours.methods_by_turns("parsed", model, *methods, heap=HEAP)


def _agrum(text: str) -> Solved:
    network = agrum_peer.Network(text)
    return network.solve(), network.seconds(fewest=1)


def _problog(text: str) -> Solved:
    peer = problog_peer.fastest(text, PROBLOG_SECONDS)
    if peer.answers is None:
        raise ours.Failure(f"ProbLog had no answer after {PROBLOG_SECONDS} s")
    return peer.answers, peer.seconds


def _repeated(solve: Callable[[str], Solved], text: str) -> Solved:
    """The median of three runs, unless one takes seconds."""
    answers, first = solve(text)
    return answers, first if first > 1 else statistics.median([first, solve(text)[1], solve(text)[1]])


def _peer(model: Workload) -> tuple[str, Callable[[str], Solved]] | None:
    """The first line of a model says what it is. No peer finishes a closure with two recursive literals."""
    title = model.text().partition("\n")[0]
    if "fault tree" in title:
        return "SCRAM", partial(_repeated, scram_peer.solve)
    if "Bayesian network" in title:
        return "pyAgrum", _agrum
    if "two-way links" in title:
        return "Graphillion", partial(_repeated, graphillion_peer.solve)
    return None if model.name.startswith("transitive") else ("ProbLog", _problog)


def models(setting: "Setting") -> Cases:
    """Hard models, parsed, to answers with the default method and with `probability`, warm, against the best tool of each family"""
    ratios: dict[str, list[float]] = {}

    def row(model: Workload, name: str, solve: Callable[[str], Solved]) -> Row:
        expected, other = solve(model.text())
        found = ours.answers(model, "probability", heap=HEAP)
        agreement.with_peer({atom: (0.0, 0.0) for atom in expected} | found,
                            expected, SCRAM_ERROR * max(expected.values()) if name == "SCRAM" else 1e-9)
        times = [(_warm(model, "probability")[0], other)]
        if other < QUICK:
            times += [(_warm(model, "probability")[0], solve(model.text())[1]) for _ in range(ours.TURNS - 1)]
        own, other = map(statistics.median, zip(*times))
        ratios.setdefault(name, []).append(own / other)
        default, means = plain(_warm(model, "auto")[0], other), plain(own, other)
        return Row(f"{default.ours} / {means.ours}", seconds(other), f"{default.ratio} / {means.ratio}", "", None)

    def mean() -> Row:
        if not ratios:
            raise ours.Failure("no model was measured")
        ratio = statistics.geometric_mean(each for family in ratios.values() for each in family)
        families = ", ".join(f"{name} {figure(statistics.geometric_mean(own))}×" for name, own in ratios.items())
        return Row("", families, f"{figure(ratio)}×", "< 1×", ratio < 1)

    for model in setting.models:
        if peer := _peer(model):
            yield f"{model.name}, against {peer[0]}", partial(row, model, *peer)
    if setting.models:
        yield "geometric mean, with `probability`", mean


def shops_run(setting: "Setting", payments: int) -> tuple[object, ...]:
    """The command's arguments for so many payments, from the generator beside the models."""
    workloads = setting.models[0].path.parents[1] / "workloads"
    facts = FOLDER / f"shops-{payments}.json"
    FOLDER.mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, str(workloads / "shops.py"), str(payments), "--seed", "1",
                    "--facts", str(facts)], check=True)
    return "run", workloads / "rules" / "shops.udrl", facts


def affordable(setting: "Setting") -> Cases:
    """The default method against `first-order` on the hard models, warm, and on shops by `./credence run`"""

    def row(model: Workload) -> Row:
        return at_most(3, *reversed(_warm(model, "first-order", "auto")))

    def shops(payments: int) -> Row:
        run = (*shops_run(setting, payments), "--no-approximate")
        return at_most(3, *ours.commands_by_turns((*run, "--method", "auto"), (*run, "--method", "first-order")))

    for model in setting.models:
        yield model.name, partial(row, model)
    if setting.models:
        for payments in PAYMENTS:
            yield f"shops, {payments} payments", partial(shops, payments)
