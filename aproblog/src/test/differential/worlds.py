"""The meaning of a program, by enumerating its worlds. A set of worlds is the bits of an integer."""
from __future__ import annotations

import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from programs import DOMAIN, Argument, Atom, Clause, Either, Goal, Not, Program, Test

TESTS = {"<": operator.lt, ">=": operator.ge, "\\=": operator.ne, "=": operator.eq, "=\\=": operator.ne}
Values = dict[str, int]
Model = dict[str, int]


def value(argument: Argument, values: Values) -> int:
    return values[argument] if isinstance(argument, str) else argument


def name(atom: Atom, values: Values) -> str:
    return str(Atom(atom.name, tuple(value(arg, values) for arg in atom.args)))


def assignments(variables: tuple[str, ...]) -> Iterator[Values]:
    for combination in itertools.product(DOMAIN, repeat=len(variables)):
        yield dict(zip(variables, combination))


@dataclass(frozen=True)
class Rule:
    """A ground rule. Its heads have probabilities if it makes a choice."""

    heads: tuple[str, ...]
    positive: tuple[str, ...]
    negative: tuple[str, ...]
    probabilities: tuple[float, ...] = ()


class Worlds:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.rules: list[Rule] = []
        self.helpers = itertools.count()
        for clause in program.clauses:
            for values in assignments(clause.variables):
                self.add_instance(clause, values)
        for atom in sorted({head[1:] for rule in self.rules for head in rule.heads if head[0] == "+"}):
            self.rules.append(Rule((atom,), ("+" + atom,), ("-" + atom,)))
        possible = self.least_model(1, {}, lambda index, position: 1)
        self.rules = [rule for rule in self.rules if all(possible[atom] for atom in rule.positive)]
        self.count = math.prod(len(rule.probabilities) + 1 for rule in self.rules)

    def add_instance(self, clause: Clause, values: Values) -> None:
        heads = tuple("-+"[not head.negated] + name(head.atom, values) for head in clause.heads)
        labels = [head.label for head in clause.heads if head.label is not None]
        probabilities = tuple(values[label] / 4 if isinstance(label, str) else label for label in labels)
        self.add(heads, clause.body, values, probabilities)

    def add(
        self, heads: tuple[str, ...], body: tuple[Goal, ...], values: Values, probabilities: tuple[float, ...] = ()
    ) -> None:
        positive, negative = [], []
        for goal in body:
            if isinstance(goal, Test):
                if not TESTS[goal.operator](value(goal.left, values), value(goal.right, values)):
                    return
            elif isinstance(goal, Atom):
                positive.append(name(goal, values))
            else:
                helper = f"#{next(self.helpers)}"
                (positive if isinstance(goal, Either) else negative).append(helper)
                self.define(helper, goal, values)
        self.rules.append(Rule(heads, tuple(positive), tuple(negative), probabilities))

    def define(self, helper: str, goal: Not | Either, values: Values) -> None:
        if isinstance(goal, Either):
            self.add((helper,), goal.left, values)
            self.add((helper,), goal.right, values)
        else:
            for local in assignments(() if "L" in values else ("L",)):
                self.add((helper,), goal.goals, values | local)

    def least_model(self, everywhere: int, assumed: Model, chosen: Callable[[int, int], int]) -> Model:
        """What follows when each negation is read from the assumed model."""
        model: Model = defaultdict(int)
        changed = True
        while changed:
            changed = False
            for index, rule in enumerate(self.rules):
                holds = everywhere
                for atom in rule.positive:
                    holds &= model[atom]
                for atom in rule.negative:
                    holds &= ~assumed.get(atom, 0)
                for position, head in enumerate(rule.heads):
                    grown = model[head] | (holds & chosen(index, position) if rule.probabilities else holds)
                    changed |= grown != model[head]
                    model[head] = grown
        return model

    def has_negative_cycle(self) -> bool:
        needs = defaultdict(set)
        for rule in self.rules:
            for head in rule.heads:
                needs[head] |= {*rule.positive, *rule.negative}
        for rule in self.rules:
            reached, frontier = set(), set(rule.negative)
            while frontier:
                reached |= frontier
                frontier = {atom for known in frontier for atom in needs[known]} - reached
            if reached & set(rule.heads):
                return True
        return False

    def answers(self) -> dict[str, float] | str:
        """Each query's probability in the well-founded models, or why there is none."""
        weights, chosen, stride = np.ones(self.count), {}, 1
        for index, rule in enumerate(self.rules):
            if rule.probabilities:
                outcomes = len(rule.probabilities) + 1
                outcome = np.arange(self.count) // stride % outcomes
                rest = round(1 - sum(rule.probabilities), 12)
                weights *= np.array([*rule.probabilities, rest])[outcome]
                for position in range(len(rule.heads)):
                    bits = np.packbits(outcome == position, bitorder="little")
                    chosen[index, position] = int.from_bytes(bits.tobytes(), "little")
                stride *= outcomes

        def weight(worlds: int) -> float:
            data = np.frombuffer(worlds.to_bytes(self.count // 8 + 1, "little"), np.uint8)
            return float(weights[np.unpackbits(data, count=self.count, bitorder="little") == 1].sum())

        everywhere = (1 << self.count) - 1
        true: Model = {}
        while True:
            possible = self.least_model(everywhere, true, lambda *key: chosen[key])
            more = self.least_model(everywhere, possible, lambda *key: chosen[key])
            if more == true:
                break
            true = more
        queries = {
            (name(atom, values), positive)
            for atom, positive in self.program.queries
            for values in assignments(tuple(atom.variables()))
        }
        evidence = {(str(atom), holds) for atom, holds in self.program.evidence}
        if any(weight(possible[atom] & ~true[atom]) > 0 for atom, _ in queries | evidence):
            return "NEGATIVE_CYCLE"
        given = everywhere
        for atom, holds in evidence:
            given &= true[atom] if holds else ~true[atom]
        if weight(given) == 0:
            return "IMPOSSIBLE_EVIDENCE"
        return {
            atom if holds else "\\+" + atom: weight(given & (true[atom] if holds else ~true[atom])) / weight(given)
            for atom, holds in queries
        }
