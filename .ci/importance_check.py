"""Compares the importance measures with SCRAM's: importance_check.py TREE.pl...

Each fault tree is written as Open-PSA XML, with every label at its mean. Call it from the root.
"""
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

# SCRAM prints six digits.
TOLERANCE = 1e-5

# SCRAM takes the diagnostic importance for Fussell and Vesely's, and calls ours the criticality.
MEASURES = {"birnbaum": "MIF", "fussellVesely": "CIF", "riskAchievementWorth": "RAW", "riskReductionWorth": "RRW"}


def joined(operator: str, parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"<{operator}>{''.join(parts)}</{operator}>"


def open_psa(program: str) -> tuple[str, str]:
    """The XML, and the top event."""
    program = re.sub(r"count\((\w+),(\d+),(\d+)\)", r"\1_\2_\3", program)
    events = {name: float(a) / (float(a) + float(b))
              for a, b, name in re.findall(r"^beta\((.*),(.*)\)::(\w+)\.$", program, re.M)}
    bodies: dict[str, list[list[str]]] = {}
    for head, body in re.findall(r"^(\w+) :- (.*)\.$", program, re.M):
        bodies.setdefault(head, []).append([literal.strip() for literal in body.split(",")])

    def reference(literal: str) -> str:
        name = literal.removeprefix("\\+").strip()
        event = f'<{"basic-event" if name in events else "gate"} name="{name}"/>'
        return event if name == literal else f"<not>{event}</not>"

    gates = []
    for head, ways in bodies.items():
        formulas = [joined("and", [reference(literal) for literal in dict.fromkeys(way)]) for way in ways]
        if len(formulas) > 1:
            # A formula holds no other, so each conjunction is a gate of its own.
            for i, way in enumerate(ways):
                if len(way) > 1:
                    gates.append(f'<define-gate name="{head}-way{i}">{formulas[i]}</define-gate>')
                    formulas[i] = f'<gate name="{head}-way{i}"/>'
        gates.append(f'<define-gate name="{head}">{joined("or", list(dict.fromkeys(formulas)))}</define-gate>')
    data = [f'<define-basic-event name="{name}"><float value="{p!r}"/></define-basic-event>' for name, p in events.items()]
    top = re.findall(r"^query\((\w+)\)\.$", program, re.M)[0]
    return (f'<opsa-mef><define-fault-tree name="tree">{"".join(gates)}</define-fault-tree>'
            f'<model-data>{"".join(data)}</model-data></opsa-mef>'), top


def scram(xml: str, top: str) -> dict[str, dict[str, float]]:
    with tempfile.TemporaryDirectory() as folder:
        model, report = Path(folder, "tree.xml"), Path(folder, "report.xml")
        model.write_text(xml, encoding="utf-8")
        subprocess.run(["scram", "--bdd", "--importance", "true", "--limit-order", ORDER, "-o", report, model], check=True)
        found = ElementTree.parse(report).findall(f".//importance[@name='{top}']/basic-event")
    return {event.attrib["name"]: {measure: float(event.attrib[measure]) for measure in MEASURES.values()} for event in found}


def differences(tree: Path) -> list[str]:
    xml, top = open_psa(tree.read_text(encoding="utf-8"))
    expected = scram(xml, top)
    command = ["./credence", "influence", str(tree), "--atom", top, "--basic", "--format", "json"]
    ours = {row["atom"]: row for row in json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["influences"]}
    faults = [] if expected else ["SCRAM gave no importance"]
    for name, measures in expected.items():
        for measure, theirs in MEASURES.items():
            value, wanted = ours[name][measure], measures[theirs]
            if value is None or abs(value - wanted) > TOLERANCE * abs(wanted) + 1e-15:
                faults.append(f"{name}: {measure} is {value}, but SCRAM's {theirs} is {wanted}")
    print(f"{tree.name}: {len(expected)} of {len(ours)} basic events compared, {len(faults)} differences")
    return faults


ORDER = "4"

if __name__ == "__main__":
    found_faults = [fault for path in sys.argv[1:] for fault in differences(Path(path))]
    print(*found_faults[:10], sep="\n")
    sys.exit(1 if found_faults else 0)
