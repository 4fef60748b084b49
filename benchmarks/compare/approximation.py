"""The sections on approximate inference."""
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import TYPE_CHECKING

import ours
from hard_models import HEAP, shops_run
from table import Row, at_most, figure, megabytes

if TYPE_CHECKING:
    from sections import Setting

Cases = Iterator[tuple[str, Callable[[], Row]]]

LEAST_COVERAGE = 0.87
# An approximation that refused everything, or said 0 to 1, would cover everything.
MOST_REFUSED = 1
# One model in 15 that is sure and wrong would pass by its family's coverage alone.
MOST_FAR = 0.03
# Under auto, a multiple of the exact interval's width. Under probability that is 0, and the
# 8,192 independent worlds that chains give at best make an even chance 0.026 wide.
MOST_WIDTH = {"auto": 1.5, "probability": 0.03}
MODELS = {"fault trees": 30, "bayesian networks": 30, "two way networks": 30, "small programs": 30, "diagnosis": 30,
          "shops": 30, "at random": 30, "rival explanations": 15, "long causes": 15}


def coverage(_: object) -> Cases:
    """The approximation, forced on 240 generated models that exact inference solves: how often its 90% intervals hold the truth"""

    @cache
    def scores(family: str) -> dict[str, list[str]]:
        lines = ours.main_class("ApproximationCoverage", family.upper().replace(" ", "_"), MODELS[family])
        return {method: rest for method, *rest in map(str.split, lines)}

    def row(family: str, method: str) -> Row:
        models, refused, covered, width, far = map(float, scores(family)[method])
        widths = f"{figure(width)}× as wide" if method == "auto" else f"{width:.4f} wide"
        met = covered >= LEAST_COVERAGE and refused <= MOST_REFUSED and width <= MOST_WIDTH[method] and far <= MOST_FAR
        return Row(f"{covered:.1%}", f"{refused:.0f} of {models:.0f} refused, {far:.1%} off by 5 sd", widths,
                   f"≥ {LEAST_COVERAGE:.0%}, ≤ {MOST_REFUSED} refused, ≤ {MOST_FAR:.0%} off, width ≤ {MOST_WIDTH[method]}", met)

    for family in MODELS:
        for method in ("auto", "probability"):
            yield f"{family}, `{method}`", partial(row, family, method)


def shops(setting: "Setting") -> Cases:
    """A new session of `shops.udrl` with 200,000 payments, against one with 20,000"""

    @cache
    def taken() -> list[float]:
        return ours.timed_class("ChangeTurns", "load", 200_000, 20_000, heap=HEAP)

    def command() -> Row:
        runs = [shops_run(setting, payments) for payments in (200_000, 20_000)]
        return at_most(15, *ours.commands_by_turns(*runs, heap=HEAP))

    yield "time, warm", lambda: at_most(15, *taken()[:2])
    if setting.models:
        yield "time of `./credence run`", command
    yield "heap", lambda: at_most(15, *taken()[2:], unit=megabytes)
