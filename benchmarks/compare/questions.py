"""Totals and influence. As a script, it compares the importance measures of fault trees with SCRAM's."""
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy
import ours
import scram_peer
from table import Row, at_most, figure
from workloads import ROOT

if TYPE_CHECKING:
    from sections import Setting

Cases = Iterator[tuple[str, Callable[[], Row]]]

LOANS = 100_000
AMOUNTS = (100, 250, 1000)

# What we call Fussell-Vesely importance, SCRAM calls the criticality importance factor.
MEASURES = {"birnbaum": "MIF", "fussellVesely": "CIF", "riskAchievementWorth": "RAW", "riskReductionWorth": "RRW"}

# SCRAM prints six digits. It ranks only the events of the cut sets that it lists, up to these orders.
DIGITS = 1e-5
ORDERS = {"das9601": 12, "edfpa14r": 4, "cea9601": 4, "das9701": 3}


def simulated_percentile() -> float:
    """The 99th percentile of the loss of QuestionTurns' portfolio, from two million years."""
    draw, years = numpy.random.default_rng(1), 2_000_000
    recession = draw.random(years) < draw.beta(3, 17, years)
    default = 1 - (1 - draw.beta(3, 99, years)) * (1 - recession * draw.beta(31, 71, years))
    loss = sum(amount * draw.binomial(len(range(i, LOANS, len(AMOUNTS))), default) for i, amount in enumerate(AMOUNTS))
    return float(numpy.quantile(loss, 0.99))


def fault_tree(events: int, shared: bool) -> str:
    """Layers of gates with three inputs, of which one in three is a neighbour's too."""
    draw = random.Random(1)
    lines = [f"beta(2,198)::e(I) :- between(1,{events},I)."] if shared else [
        f"beta(2,{draw.randrange(100, 400)})::e({i})." for i in range(1, events + 1)]
    layer = [f"e({i})" for i in range(1, events + 1)]
    depth = 0
    while len(layer) > 1:
        depth += 1
        gates = [f"g({depth},{i})" for i in range(0, len(layer), 2)]
        for i, gate in enumerate(gates):
            inputs = layer[2 * i:2 * i + 3]
            lines += [f"{gate} :- {', '.join(inputs)}."] if depth % 3 == 2 else [f"{gate} :- {each}." for each in inputs]
        layer = gates
    return "\n".join([*lines, f"top :- {layer[0]}.", "query(top).\n"])


def questions(_: "Setting") -> Cases:
    """Totals and rankings, warm, with the default settings and nothing cached"""
    @cache
    def portfolio() -> list[float]:
        return ours.timed_class("QuestionTurns", "total", LOANS)

    def percentile() -> Row:
        found, expected = portfolio()[2], simulated_percentile()
        gap = abs(found / expected - 1)
        return Row(figure(found), figure(expected), f"{gap:.2%} apart", "≤ 2%", gap <= 0.02)

    def ranking(shared: bool) -> Row:
        with tempfile.TemporaryDirectory() as folder:
            tree = Path(folder, "tree.pl")
            tree.write_text(fault_tree(1000, shared), encoding="utf-8")
            return at_most(10, *ours.timed_class("QuestionTurns", "rank", tree))

    yield "the 99th percentile of 100,000 loans with a shared cause, against a simulation", percentile
    yield "its time, against that of the session", lambda: at_most(10, *portfolio()[:2])
    yield "ranking 1,000 basic events, against one inference", partial(ranking, False)
    yield "the same where they share one label", partial(ranking, True)


def against_scram(tree: Path) -> Row:
    expected = scram_peer.importance(tree.read_text(encoding="utf-8"), ORDERS[tree.stem])
    command = [str(ROOT / "credence"), "influence", str(tree), "--atom", "r1", "--basic", "--format", "json"]
    found = {row["atom"]: row for row in json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["influences"]}
    # The worths are 1 plus a term of six digits.
    gaps = [abs(found[event][measure] - theirs[name]) / max(abs(theirs[name]), 1 if name.startswith("R") else 1e-12)
            for event, theirs in expected.items() for measure, name in MEASURES.items()]
    worst = max(gaps, default=1)
    return Row(f"{len(found)} events", f"{len(expected)} events", f"{worst:.0e}", f"≤ {DIGITS:.0e}", worst <= DIGITS)


def importance(setting: "Setting") -> Cases:
    """Birnbaum, Fussell-Vesely, RAW and RRW on the fault trees: the largest relative difference from SCRAM's"""
    for model in setting.models:
        if model.path.stem in ORDERS:
            yield model.path.stem, partial(against_scram, model.path)


if __name__ == "__main__":
    rows = {path: against_scram(Path(path)) for path in sys.argv[1:]}
    print(*(row.line(path) for path, row in rows.items()), sep="\n")
    sys.exit(0 if rows and all(row.met for row in rows.values()) else 1)
