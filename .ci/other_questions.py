"""other_questions.py MODELS OUT: puts seeded questions to each Bayesian network, with pyAgrum's answers.

Ten leaves are observed as they are in one drawn world, so the evidence is possible, and ten other nodes are asked.
"""
import json
import random
import re
import sys
from collections import defaultdict
from pathlib import Path

from agrum_peer import Network

STATE = re.compile(r"(?:dir\(([^)]*)\)::)?(\w+)\((\d+)\)")
SEEDS = range(1, 4)
NODES = 10


def question(clauses: list[str], rng: random.Random) -> list[str]:
    rows: dict[str, dict[tuple[str, ...], dict[str, float]]] = defaultdict(dict)
    parents: dict[str, list[str]] = {}
    for clause in clauses:
        heads, _, body = clause.partition(":-")
        outcomes, given = STATE.findall(heads), STATE.findall(body)
        node = outcomes[0][1]
        parents[node] = [parent for _, parent, _ in given]
        rows[node][tuple(state for _, _, state in given)] = {state: float(weight or 1) for weight, _, state in outcomes}
    world: dict[str, str] = {}

    def drawn(node: str) -> str:
        if node not in world:
            row = rows[node][tuple(map(drawn, parents[node]))]
            world[node] = rng.choices(list(row), list(row.values()))[0]
        return world[node]

    read = {parent for each in parents.values() for parent in each}
    leaves = [node for node in parents if node not in read]
    seen = rng.sample(leaves, min(NODES, len(leaves)))
    asked = rng.sample([node for node in parents if node not in seen], NODES)
    return [f"evidence({node}({drawn(node)}))." for node in seen] + [
        f"query({node}({state}))." for node in asked for state in sorted(set().union(*rows[node].values()))]


def main(models: Path, out: Path) -> None:
    for model in sorted(models.glob("*.pl")):
        title, *lines = model.read_text(encoding="utf-8").splitlines()
        if "Bayesian network" not in title:
            continue
        clauses = [line for line in lines if line and not line.startswith(("query(", "evidence("))]
        for seed in SEEDS:
            text = "\n".join(clauses + question(clauses, random.Random(seed))) + "\n"
            answers = {atom: {"pointProbability": chance} for atom, chance in Network(text).solve().items()}
            (out / f"{model.stem}-{seed}.pl").write_text(text, encoding="utf-8")
            (out / f"{model.stem}-{seed}.json").write_text(json.dumps(answers), encoding="utf-8")


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
