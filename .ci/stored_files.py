"""Runs the translations and exports that a release wrote: stored_files.py RELEASE REFERENCES"""
import json
import math
import subprocess
import sys
from pathlib import Path


def agrees(stored: Path, arguments: list, reference: Path) -> bool:
    command = ["./credence", *arguments, "--format", "json"]
    output = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    # An export quotes the names of types.
    found = {c["atom"].replace("'", ""): c for c in json.loads(output)["conclusions"] if c["mean"] > 0}
    expected = {a: v for a, v in json.loads(reference.read_text("utf-8")).items() if v["pointProbability"] > 0}
    wrong = sorted(found.keys() ^ expected.keys()) + [
        atom
        for atom in sorted(found.keys() & expected.keys())
        if not math.isclose(found[atom]["mean"], expected[atom]["pointProbability"], abs_tol=1e-9)
        or (variance := expected[atom].get("firstOrderVariance")) is not None
        and not math.isclose(found[atom]["variance"], variance, rel_tol=1e-6, abs_tol=1e-12)
    ]
    print(f"FAILED: {stored.name}: {wrong}" if wrong else f"ok: {stored.name}, {len(found)} conclusions")
    return bool(found) and not wrong


def main(release: Path, references: Path) -> bool:
    outcomes = []
    for drl in sorted(release.glob("*.credence.drl")):
        name = drl.name.removesuffix(".credence.drl")
        outcomes.append(agrees(drl, ["run", drl, references / f"{name}.facts.json"], references / f"{name}.json"))
    for export in sorted(release.glob("*-export.pl")):
        name = export.name.removesuffix("-export.pl")
        outcomes.append(agrees(export, ["infer", export, "--method", "first-order"], references / f"{name}.json"))
    return bool(outcomes) and all(outcomes)


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]), Path(sys.argv[2])) else 1)
