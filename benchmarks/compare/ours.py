"""Runs Credence: JMH for times, and the Probe class for answers and heap."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from workloads import ROOT, Workload

HEAP = "-Xmx2g"
LONGEST_SECONDS = 600
TURNS = 3

Answers = dict[str, tuple[float, float]]
"""Each atom's mean and variance."""


class Failure(Exception):
    """A run ended without its answers, or with wrong ones."""


@dataclass(frozen=True)
class Timing:
    seconds: float
    allocated: float


def _finish(command: list[str], **environment: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, encoding="utf-8",
                              timeout=LONGEST_SECONDS, env=os.environ | environment)
    except subprocess.TimeoutExpired:
        raise Failure(f"no end after {LONGEST_SECONDS} s") from None
    if done.returncode != 0:
        output = (done.stderr or done.stdout).partition("<failure>")
        raise Failure(" ".join((output[2] or output[0]).split())[:400])
    return done.stdout


def whole(heap: str) -> list[str]:
    """The options for all of the heap from the start, so that no measurement pays for its growth."""
    return [heap.replace("Xmx", "Xms"), "-XX:+AlwaysPreTouch"]


def java_command(main: str, *arguments: object, heap: str = HEAP) -> list[str]:
    target = ROOT / "benchmarks" / "target"
    path = f"{target / 'classes'}{os.pathsep}{(target / 'classpath').read_text(encoding='utf-8')}"
    home = os.environ.get("JAVA_HOME")
    java = str(Path(home, "bin", "java")) if home else "java"
    options = os.environ.get("JAVA_OPTS", "").split()
    return [java, heap, *options, "-cp", path, main, *map(str, arguments)]


def _java(main: str, *arguments: object, heap: str = HEAP) -> str:
    return _finish(java_command(main, *arguments, heap=heap))


def main_class(name: str, *arguments: object, heap: str = HEAP) -> list[str]:
    """The lines that one of the benchmarks' classes prints."""
    return _java(f"io.credence.benchmarks.{name}", *arguments, heap=heap).splitlines()


def timed_class(name: str, *arguments: object, heap: str = HEAP) -> list[float]:
    """The numbers that one of the benchmarks' classes prints, with all of its heap from the start."""
    command = java_command(f"io.credence.benchmarks.{name}", *arguments, heap=heap)
    command[1:1] = whole(heap)
    return [float(line) for line in _finish(command).splitlines()]


def methods_by_turns(start: str, workload: Workload, *methods: str, heap: str = HEAP) -> list[float]:
    """Each method's warm seconds, from "text" or from a "parsed" program."""
    return timed_class("MethodsByTurns", start, workload.path, *methods, heap=heap)


def probe(*arguments: object) -> list[str]:
    return _java("io.credence.benchmarks.Probe", *arguments).splitlines()


def construct_seconds(case: str) -> float:
    return float(_java("io.credence.benchmarks.LargeConstructs", case))


def _parse(lines: list[str]) -> Answers:
    rows = (line.split("\t") for line in lines)
    return {atom.replace(" ", ""): (float(mean), float(variance)) for atom, mean, variance in rows}


def answers(workload: Workload, method: str, heap: str = HEAP) -> Answers:
    return _parse(main_class("Probe", "answers", workload.path, method, heap=heap))


def session_answers(workload: Workload) -> Answers:
    return _parse(probe("session-answers", workload.path))


def command_seconds(*arguments: object, heap: str = HEAP) -> float:
    """One whole run of ./credence, from the start of the JVM to the last line of output."""
    start = time.perf_counter()
    _finish([str(ROOT / "credence"), *map(str, arguments)], JAVA_OPTS=heap)
    return time.perf_counter() - start


def commands_by_turns(*commands: tuple[object, ...], heap: str = HEAP) -> list[float]:
    """Each command's better time of two."""
    turns = [[command_seconds(*command, heap=heap) for command in commands] for _ in range(2)]
    return [min(times) for times in zip(*turns)]


def command_line_seconds(workload: Workload, method: str) -> float:
    return command_seconds("infer", workload.path, "--method", method, "--format", "csv")


class Jmh:
    """Each measurement has a JVM of its own, and is taken once in a run unless its turn differs."""

    def __init__(self, warm_up: int, iterations: int) -> None:
        self._options = ["-f", 1, "-jvmArgsAppend", " ".join(whole(HEAP)), "-wi", warm_up, "-i", iterations]
        self._taken: dict[tuple[object, ...], dict] = {}

    def _run(self, *arguments: str, turn: int = 0, warming: int = 1) -> dict:
        key = (*arguments, turn, warming)
        if key not in self._taken:
            with tempfile.TemporaryDirectory() as folder:
                result = Path(folder, "result.json")
                _java("org.openjdk.jmh.Main", *arguments, *self._options, "-tu", "s", "-foe", "true",
                      "-w", warming, "-r", 1, "-rf", "json", "-rff", result)
                self._taken[key] = json.loads(result.read_text(encoding="utf-8"))[0]
        return self._taken[key]

    def _timing(self, benchmark: str, workload: Workload, parameter: str, **options: int) -> Timing:
        found = self._run(benchmark, "-p", f"file={workload.path}", "-p", parameter,
                          "-bm", "avgt", "-prof", "gc", **options)
        return Timing(found["primaryMetric"]["score"],
                      found["secondaryMetrics"]["gc.alloc.rate.norm"]["score"])

    def from_text(self, workload: Workload, method: str) -> Timing:
        return self._timing("ProgramBenchmark.fromText", workload, f"method={method}")

    def settled(self, workload: Workload, turn: int = 0) -> Timing:
        """From text with the defaults, after the collector has had time to size its generations."""
        return self._timing("ProgramBenchmark.fromText", workload, "method=auto", turn=turn, warming=4)
