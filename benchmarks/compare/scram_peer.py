"""Writes a fault tree's program as Open-PSA XML, and solves that with SCRAM."""
import re
import shutil
import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from ours import Failure

EVENT = re.compile(r"beta\(([\d.]+),([\d.]+)\)::(\w+)\.")
LITERAL = re.compile(r"(?:\\\+)?\w+(?:\([^)]*\))?")
COUNT = re.compile(r"count\((\w+),\d+,(\d+)\)")


def _xml(text: str, top: str) -> str:
    """An atom count(G,I,K) says that K of the first I inputs of G hold. SCRAM gets the vote itself."""
    events = {name: float(alpha) / (float(alpha) + float(beta)) for alpha, beta, name in EVENT.findall(text)}
    rules: dict[str, list[list[str]]] = defaultdict(list)
    voters: dict[str, list[str]] = defaultdict(list)
    for head, body in re.findall(r"^(\S+) :- (.*)\.$", text, re.M):
        if count := COUNT.fullmatch(head):
            voters[count[1]] += [each for each in LITERAL.findall(body) if not COUNT.fullmatch(each)]
        else:
            rules[head].append(LITERAL.findall(body))
    gates: dict[str, str] = {}

    def gate(formula: str) -> str:
        return f'<gate name="{gates.setdefault(formula, f"part{len(gates)}")}"/>'

    def joined(kind: str, inputs: list[str]) -> str:
        distinct = list(dict.fromkeys(inputs))
        return distinct[0] if len(distinct) == 1 else f"<{kind}>{''.join(distinct)}</{kind}>"

    def reference(literal: str) -> str:
        if literal.startswith("\\+"):
            return gate(f"<not>{reference(literal[2:])}</not>")
        if count := COUNT.fullmatch(literal):
            inputs = "".join(map(reference, dict.fromkeys(voters[count[1]])))
            return gate(f'<atleast min="{count[2]}">{inputs}</atleast>')
        return f'<{"basic-event" if literal in events else "gate"} name="{literal}"/>'

    def conjunction(body: list[str]) -> str:
        return reference(body[0]) if len(body) == 1 else gate(joined("and", list(map(reference, body))))

    named = {head: joined("or", list(map(conjunction, bodies))) for head, bodies in rules.items()}
    named |= {name: formula for formula, name in gates.items()}
    definitions = [f'<define-gate name="{name}">{formula}</define-gate>' for name, formula in named.items()]
    definitions += [f'<define-basic-event name="{name}"><float value="{mean!r}"/></define-basic-event>'
                    for name, mean in events.items()]
    return f'<opsa-mef><define-fault-tree name="{top}-tree">{"".join(definitions)}</define-fault-tree></opsa-mef>'


def _run(text: str, *options: str) -> tuple[str, ElementTree.Element, float]:
    """The top event, the report, and the seconds that the command took."""
    if not shutil.which("scram"):
        raise Failure("SCRAM is not installed. On Debian, run: apt-get install scram")
    top = re.findall(r"^query\((\w+)\)\.$", text, re.M)[0]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "tree.xml")
        file.write_text(_xml(text, top), encoding="utf-8")
        start = time.perf_counter()
        done = subprocess.run(["scram", "--bdd", *options, str(file)], capture_output=True, encoding="utf-8")
        taken = time.perf_counter() - start
    if done.returncode != 0:
        raise Failure(f"SCRAM failed: {' '.join(done.stderr.split())[:300]}")
    return top, ElementTree.fromstring(done.stdout), taken


def solve(text: str) -> tuple[dict[str, float], float]:
    """The top event's probability, to six digits, and the seconds that the command took."""
    top, report, taken = _run(text, "--probability", "true", "--limit-order", "1")
    results = report.iter("sum-of-products")
    return {top: next(float(each.attrib["probability"]) for each in results if each.attrib["name"] == top)}, taken


def importance(text: str, order: int) -> dict[str, dict[str, float]]:
    """MIF, CIF, RAW and RRW of the events that are in a cut set of at most this order.

    On a tree with negations, SCRAM 0.16 can give every MIF the wrong sign, and derives the others from that.
    Its own probability of the top event, with one event made certain, shows whether it has.
    """
    top, report, _ = _run(text, "--importance", "true", "--limit-order", str(order))
    found = {event.attrib["name"]: {measure: float(event.attrib[measure]) for measure in ("MIF", "CIF", "RAW", "RRW")}
             for event in report.findall(f".//importance[@name='{top}']/basic-event")}
    if found and "\\+" in text:
        name = max(found, key=lambda event: abs(found[event]["MIF"]))
        before = next(float(each.attrib["probability"]) for each in report.iter("sum-of-products") if each.attrib["name"] == top)
        after = solve(re.sub(rf"beta\([\d.,]+\)::{name}\.", f"beta(1,0)::{name}.", text))[0][top]
        if (after > before) != (found[name]["MIF"] > 0):
            return {event: {"MIF": -each["MIF"], "CIF": -each["CIF"], "RAW": 2 - each["RAW"], "RRW": 1 / (1 + each["CIF"])}
                    for event, each in found.items()}
    return found
