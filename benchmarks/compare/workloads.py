"""The benchmark programs: generated families, and Bayesian networks read from a folder."""
import random
import re
from dataclasses import dataclass
from pathlib import Path

from generate import FAMILIES

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "benchmarks" / "target" / "workloads"
BETA = re.compile(r"beta\(([\d.]+),([\d.]+)\)::")
DIRICHLET = re.compile(r"dir\(([\d.]+)\)::")


@dataclass(frozen=True)
class Workload:
    """A program on disk. The family of a Bayesian network is "network"."""

    name: str
    family: str
    path: Path

    def text(self) -> str:
        return self.path.read_text(encoding="utf-8")

    def at_means(self) -> str:
        """The program with each label replaced by its mean, which ProbLog can run."""
        return "\n".join(map(_at_means, self.text().splitlines()))


def _at_means(line: str) -> str:
    total = sum(map(float, DIRICHLET.findall(line)))
    line = DIRICHLET.sub(lambda m: f"{float(m[1]) / total!r}::", line)
    return BETA.sub(lambda m: f"{float(m[1]) / (float(m[1]) + float(m[2]))!r}::", line)


def generated(family: str, size: int) -> Workload:
    path = FOLDER / f"{family}-{size}.pl"
    FOLDER.mkdir(parents=True, exist_ok=True)
    lines = FAMILIES[family](size, lambda alpha, beta: f"beta({alpha},{beta})", random.Random(1))
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return Workload(f"{family} {size}", family, path)


def networks(folder: Path) -> list[Workload]:
    return [Workload(path.stem, "network", path.resolve()) for path in sorted(folder.glob("*.pl"))]
