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

MODELS_PER_FAMILY = 30
LEAST_COVERAGE = 0.87
# An approximation that refused everything would cover everything.
MOST_REFUSED = 0.2
FAMILIES = ("fault trees", "bayesian networks", "two way networks", "small programs", "diagnosis", "shops",
            "at random")


def coverage(_: object) -> Cases:
    """The approximation, forced on 210 generated models that exact inference solves: how often its 90% intervals hold the truth"""

    @cache
    def scores(family: str) -> dict[str, list[str]]:
        lines = ours.main_class("ApproximationCoverage", family.upper().replace(" ", "_"), MODELS_PER_FAMILY)
        return {method: rest for method, *rest in map(str.split, lines)}

    def row(family: str, method: str) -> Row:
        models, refused, covered, width, far = map(float, scores(family)[method])
        widths = f"{figure(width)}× as wide" if method == "auto" else ""
        return Row(f"{covered:.1%}", f"{refused:.0f} of {models:.0f} refused, {far:.1%} off by 5 sd", widths,
                   f"≥ {LEAST_COVERAGE:.0%}", covered >= LEAST_COVERAGE and refused <= MOST_REFUSED * models)

    for family in FAMILIES:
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
