"""The rows of the result, as a Markdown table."""
from collections.abc import Callable
from dataclasses import dataclass

HEADER = "| Case | Credence | Compared with | Ratio | Target | Result |\n|---|--:|--:|--:|---|---|"


@dataclass(frozen=True)
class Row:
    ours: str
    other: str
    ratio: str
    target: str
    met: bool | None

    def line(self, case: str) -> str:
        result = "" if self.met is None else "met" if self.met else "**missed**"
        return f"| {case} | {self.ours} | {self.other} | {self.ratio} | {self.target} | {result} |"


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def seconds(value: float) -> str:
    scale, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
    return f"{figure(value * scale)} {unit}"


def megabytes(value: float) -> str:
    return f"{figure(value / 1e6)} MB"


def plain(ours: float, other: float) -> Row:
    """Two times and their ratio, which has no target."""
    return Row(seconds(ours), seconds(other), f"{figure(ours / other)}×", "", None)


def at_most(limit: float, ours: float, other: float, unit: Callable[[float], str] = seconds) -> Row:
    return Row(unit(ours), unit(other), f"{figure(ours / other)}×", f"≤ {limit}×", ours <= limit * other)
