"""ProbLog runs each session's export, and gets the session's probabilities: exports.py FOLDER...

Run it from the project's root. A case is NAME.udrl beside NAME.facts.json.
"""
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

from problog import get_evaluatable
from problog.program import PrologString


def agrees(rules: Path) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        export = Path(folder, "export.pl")
        command = ["./credence", "run", rules, rules.with_suffix(".facts.json"), "--export", export]
        command += ["--method", "probability", "--format", "json"]
        output = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
        program = PrologString(export.read_text(encoding="utf-8"))
    # The two spell atoms differently, so compare the probabilities of each type's facts.
    ours = [(c["atom"], c["mean"]) for c in json.loads(output)["conclusions"]]
    theirs = [(str(atom), p) for atom, p in get_evaluatable("sdd").create_from(program).evaluate().items()]
    first, second = (
        sorted((atom.split("(")[0].strip("'"), mean) for atom, mean in side if mean > 1e-12) for side in (ours, theirs)
    )
    same = len(first) == len(second) > 0 and all(
        a[0] == b[0] and math.isclose(a[1], b[1], abs_tol=1e-9) for a, b in zip(first, second)
    )
    print(f"{rules.stem}: {len(first)} conclusions agree" if same else f"{rules.stem}: {first} but ProbLog {second}")
    return same


if __name__ == "__main__":
    outcomes = [agrees(rules) for folder in sys.argv[1:] for rules in sorted(Path(folder).glob("*.udrl"))]
    sys.exit(0 if outcomes and all(outcomes) else 1)
