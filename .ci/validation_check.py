"""Runs docs/credit.md on ../shared/data/credit.csv, and compares `validate`'s scores with scikit-learn's."""
import json
import math
import os
import random
import re
import runpy
import subprocess
import tempfile
from pathlib import Path

import pandas
from sklearn.metrics import brier_score_loss, log_loss, roc_auc_score

ROOT = Path.cwd()
DATA = ROOT.parent / "shared" / "data" / "credit.csv"
PAGE = (ROOT / "docs" / "credit.md").read_text(encoding="utf-8")
CREDENCE = os.environ.get("CREDENCE", str(ROOT / "credence"))


def shell(command: str, folder: Path) -> subprocess.CompletedProcess:
    done = subprocess.run(command.replace("./credence", CREDENCE), shell=True, cwd=folder,
                          capture_output=True, encoding="utf-8")
    assert done.returncode == 0, f"{command}\n{done.stderr}"
    return done


def the_page_is_what_the_commands_print(folder: Path) -> None:
    for file, part in re.findall(r"`(examples/[\w./]+)`:\n\n```drl\n(.*?)```", PAGE, re.S):
        assert part in (ROOT / file).read_text(encoding="utf-8"), file
    steps = re.findall(r"```console\n\$ (.*?)\n(.*?)```", PAGE, re.S)
    assert len(steps) == 4
    for command, shown in steps:
        done = shell(command, folder)
        pattern = ".*".join(map(re.escape, shown.split("...\n")))
        assert re.fullmatch(pattern, done.stdout + done.stderr, re.S), f"{command}\n{done.stdout}{done.stderr}"


def scores_agree(arguments: str, folder: Path) -> dict[str, float]:
    found = json.loads(shell(f"./credence validate {arguments} --format json", folder).stdout)
    table = pandas.DataFrame(found["predictions"])
    if table.row.is_unique:
        real, given = table.outcome, table.probability.to_numpy()
        base, options = [real.mean()] * len(real), {}
    else:
        real = table[table.outcome].atom
        given = table.pivot(index="row", columns="atom", values="probability").to_numpy()
        base = [real.value_counts(normalize=True).sort_index().to_numpy()] * len(real)
        options = {"multi_class": "ovr"}
    for name, predicted in (("model", given), ("baseRate", base)):
        theirs = {"logLoss": log_loss(real, predicted), "brier": brier_score_loss(real, predicted),
                  "auc": roc_auc_score(real, predicted, **options)}
        for score, value in theirs.items():
            assert math.isclose(found[name][score], value, abs_tol=1e-9), (name, score, found[name], value)
    return found["model"] | {"width": (table.high - table.low).mean()}


def a_choice_in_folds(folder: Path) -> None:
    rng = random.Random(17)
    rates = {"red": 0.8, "green": 0.4, "blue": 0.1}
    (folder / "colour.pl").write_text(
        "; ".join(f"dir(1)::colour({colour})" for colour in rates) + ".\n"
        + "".join(f"beta(1,1)::{sign} :- colour({colour}).\n" for colour in rates for sign in "ab"))
    rows = [f"{colour},{rng.random() < rates[colour]},{rng.choice([rng.random() > rates[colour], ''])}\n"
            for colour in rng.choices(list(rates), (3, 2, 1), k=500)]
    (folder / "colour.csv").write_text("colour,a,b\n" + "".join(rows))
    # scikit-learn wants heads that sum to 1, which they do not quite where only some are sampled.
    scores_agree("colour.pl colour.csv --predict colour --folds 5 --method first-order", folder)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "examples").symlink_to(ROOT / "examples")
        (folder / "credit.csv").symlink_to(DATA)
        the_page_is_what_the_commands_print(folder)
        shell("./credence learn examples/credit/credit.udrl credit.csv --rows 1-300 --skip-unknown-fields > few.udrl",
              folder)
        found = {rows: scores_agree(f"{model} credit.csv --rows 3001- --skip-unknown-fields --predict Default", folder)
                 for rows, model in ((300, "few.udrl"), (3000, "learned.udrl"))}
        a_choice_in_folds(folder)
    print("The scores agree with scikit-learn's.")
    for rows, ours in found.items():
        theirs = runpy.run_path("examples/credit/logistic.py")["scores"](DATA, rows)
        row = (f"| {rows:,} | {ours['logLoss']:.3f} | {theirs['logLoss']:.3f} | {ours['auc']:.3f} | {theirs['auc']:.3f} "
               f"| {ours['width']:.3f} |")
        print(row, f"{theirs['width']:.3f} |")
        assert row in PAGE, "docs/credit.md has other figures"
        assert ours["logLoss"] <= theirs["logLoss"] + 0.005
        assert abs(ours["width"] / theirs["width"] - 1) <= 0.15


main()
