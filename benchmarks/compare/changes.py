"""One change to a session in which a shared cause, a chain or an approximation ties all together."""
from collections.abc import Callable, Iterator
from functools import cache, partial

import ours
from table import Row, at_most, megabytes


def _row(limit: float, *arguments: object) -> Row:
    own, other = map(float, ours.main_class("ChangeTurns", *arguments))
    return at_most(limit, own, other)


def changes(_: object) -> Iterator[tuple[str, Callable[[], Row]]]:
    """One change and `fireAllRules()`, in a session whose facts all hang together"""
    yield ("`campaign.udrl`: one more payment abroad, in 100,000 against 1,000",
           partial(_row, 3, "payment", 100_000, 1_000))
    yield ("`campaign.udrl`: one more dispute in 100,000 payments with 10, against loading them afresh",
           partial(_row, 0.2, "dispute", 100_000, 10))
    yield "`chain.udrl`: one more observed step, at 100,000 against 1,000", partial(_row, 3, "step", 100_000, 1_000)
    yield "`shops.udrl`: one more open payment, in 20,000 against 2,000", partial(_row, 3, "open", 20_000, 2_000)


ADDITIONS = ("own-counts", "shared-devices", "six-causes", "own-scores", "any-fraud", "three-stolen")
CASES = ("first firing, against the plain one", "one more open payment, against the plain first firing",
         "first firing, at 30,000", "heap, at 30,000", "one more open payment, at 30,000")


@cache
def _addition(name: str) -> list[Row]:
    figures = map(float, ours.main_class("AdditionTurns", name, 3_000, 30_000))
    plain, first, large_first, one_more, large_one_more, heap, large_heap = figures
    return [at_most(15, first, plain), at_most(0.02, one_more, plain), at_most(15, large_first, first),
            at_most(15, large_heap, heap, megabytes), at_most(3, large_one_more, one_more)]


def _addition_row(name: str, index: int) -> Row:
    return _addition(name)[index]


def additions(_: object) -> Iterator[tuple[str, Callable[[], Row]]]:
    """One more rule file beside `accounts.udrl`, with 3,000 accounts"""
    for name in ADDITIONS:
        for index, case in enumerate(CASES):
            yield f"`{name}`: {case}", partial(_addition_row, name, index)
