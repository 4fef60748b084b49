"""Random programs over a small domain, as data and as text."""
from __future__ import annotations

import random
from dataclasses import dataclass, field

DOMAIN = (1, 2, 3)
Argument = int | str  # a value, or a variable's name


@dataclass(frozen=True)
class Atom:
    name: str
    args: tuple[Argument, ...]

    def __str__(self) -> str:
        return f"{self.name}({','.join(map(str, self.args))})" if self.args else self.name

    def variables(self) -> set[str]:
        return {arg for arg in self.args if isinstance(arg, str)}


@dataclass(frozen=True)
class Test:
    left: Argument
    operator: str
    right: Argument


@dataclass(frozen=True)
class Not:
    """No instance of the conjunction holds. The variable L is local to it."""

    goals: tuple[Goal, ...]


@dataclass(frozen=True)
class Either:
    left: tuple[Goal, ...]
    right: tuple[Goal, ...]


Goal = Atom | Test | Not | Either


@dataclass(frozen=True)
class Head:
    atom: Atom
    label: float | str | None  # a variable V stands for the label V/4
    negated: bool


@dataclass(frozen=True)
class Clause:
    heads: tuple[Head, ...]
    body: tuple[Goal, ...]
    variables: tuple[str, ...]


@dataclass
class Program:
    clauses: list[Clause] = field(default_factory=list)
    queries: list[tuple[Atom, bool]] = field(default_factory=list)
    evidence: list[tuple[Atom, bool]] = field(default_factory=list)
    text: str = ""


class Generator:
    """Each variable is bound before it is tested, so the order of goals carries no meaning."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        self.arities = {f"p{i}": rng.choice((0, 0, 1, 1, 1, 2)) for i in range(rng.randint(3, 6))}
        self.names = list(self.arities)
        self.stratified = rng.random() < 0.9

    def program(self) -> Program:
        rng, program = self.rng, Program()
        program.clauses += [self.fact(Atom("d", (value,)), None) for value in DOMAIN]
        for level, name in enumerate(self.names):
            for _ in range(rng.randint(1, 3) if level < 2 else rng.randint(0, 1)):
                label = self.probability() if rng.random() < 0.8 else None
                program.clauses.append(self.fact(self.atom(name, []), label))
            for number in range(rng.randint(0, 1) if level < 2 else rng.randint(1, 3)):
                program.clauses.append(self.rule(level, may_negate=number > 0))
        if rng.random() < 0.2:
            program.clauses.append(rng.choice(program.clauses))
        rng.shuffle(program.clauses)
        for _ in range(rng.randint(2, 5)):
            atom = self.atom(rng.choice(self.names[1:]), ["A", "B"] * rng.randint(0, 1))
            program.queries.append((atom, bool(atom.variables()) or rng.random() < 0.85))
        for _ in range(rng.choice((0, 0, 1, 1, 2))):
            program.evidence.append((self.atom(rng.choice(self.names), []), rng.random() < 0.5))
        lines = [self.write_clause(clause) for clause in program.clauses]
        lines += [self.write_query(*query) for query in program.queries]
        lines += [self.write_evidence(*evidence) for evidence in program.evidence]
        program.text = "\n".join(lines) + "\n"
        return program

    def probability(self) -> float:
        return self.rng.choice((0.0, 1.0)) if self.rng.random() < 0.04 else self.rng.randint(1, 19) / 20

    def atom(self, name: str, variables: list[str]) -> Atom:
        return Atom(name, tuple(self.argument(variables) for _ in range(self.arities[name])))

    def argument(self, variables: list[str]) -> Argument:
        return self.rng.choice(variables if variables and self.rng.random() < 0.8 else DOMAIN)

    def fact(self, atom: Atom, label: float | None) -> Clause:
        return Clause((Head(atom, label, False),), (), ())

    def rule(self, level: int, may_negate: bool) -> Clause:
        rng = self.rng
        negated = may_negate and rng.random() < 0.12
        reach = level if negated else level + 1
        body: list[Goal] = []
        bound: set[str] = set()
        for _ in range(rng.randint(1, 3)):
            if not body or rng.random() < 0.5:
                names = self.names[:reach] if self.stratified and rng.random() < 0.9 else self.names
                atom = self.atom(rng.choice(names), ["X", "Y", "Z"][: rng.randint(1, 3)])
                body.append(Atom("d", ("X",)) if rng.random() < 0.15 else atom)
                bound |= body[-1].variables()
            else:
                body.append(self.condition(level, reach, sorted(bound), nest=True))
        variables = sorted(bound)
        atom = self.atom(self.names[level], variables)
        kind = rng.random()
        if kind < 0.45:
            heads = [Head(atom, None, negated)]
        elif kind < 0.8:
            computed = variables and rng.random() < 0.2
            heads = [Head(atom, rng.choice(variables) if computed else self.probability(), negated)]
        else:
            others = [self.atom(rng.choice(self.names[level:]), variables) for _ in range(rng.randint(1, 2))]
            cuts = sorted(rng.sample(range(1, 10), len(others)) + [rng.choice((10, 10, rng.randint(1, 9)))])
            shares = [(high - low) / 10 for low, high in zip([0, *cuts], cuts)]
            heads = [Head(a, p, negated and a is atom) for a, p in zip([atom, *others], shares)]
        return Clause(tuple(heads), tuple(body), tuple(variables))

    def condition(self, level: int, reach: int, bound: list[str], nest: bool) -> Goal:
        rng = self.rng
        kind = rng.random()
        lower = self.names[:level] if self.stratified else self.names
        if kind < 0.55 and lower:
            first = self.atom(rng.choice(lower), bound + ["L"] * rng.randint(0, 1))
            if nest and rng.random() < 0.3:
                inner = sorted(first.variables() | set(bound))
                return Not((first, self.condition(level, level, inner, nest=False)))
            return Not((first,)) if nest else Not((self.atom(first.name, bound),))
        if kind < 0.75 and nest:
            sides = [(self.condition(level, reach, bound, nest=False),) for _ in range(2)]
            return Either(*sides)
        if kind < 0.88 and reach:
            return self.atom(rng.choice(self.names[:reach]), bound)
        return Test(self.argument(bound), rng.choice(("<", ">=", "\\=", "=", "=\\=")), self.argument(bound))

    def write_goals(self, goals: tuple[Goal, ...]) -> str:
        return ", ".join(map(self.write_goal, goals))

    def write_goal(self, goal: Goal) -> str:
        if isinstance(goal, Test):
            return f"{goal.left} {goal.operator} {goal.right}"
        if isinstance(goal, Either):
            return f"({self.write_goals(goal.left)} ; {self.write_goals(goal.right)})"
        if isinstance(goal, Not):
            inner = self.write_goals(goal.goals)
            if len(goal.goals) > 1:
                return f"\\+ ({inner})"
            return self.rng.choice(("\\+{}", "\\+{}", "not {}")).format(inner)
        if self.rng.random() < 0.05:
            return f"call({', '.join(map(str, (goal.name, *goal.args)))})"
        return str(goal)

    def write_clause(self, clause: Clause) -> str:
        heads = []
        for head in clause.heads:
            label = f"{head.label}/4" if isinstance(head.label, str) else head.label
            sign = "\\+" if head.negated else ""
            heads.append(f"{sign}{head.atom}" if label is None else f"{label}::{sign}{head.atom}")
        neck = self.rng.choice((":-", ":-", "<-"))
        body = f" {neck} {self.write_goals(clause.body)}" if clause.body else ""
        return f"{'; '.join(heads)}{body}."

    def write_query(self, atom: Atom, positive: bool) -> str:
        if not positive:
            return f"query(\\+{atom})."
        if atom.variables() and self.rng.random() < 0.4:
            return f"query({atom}) :- {', '.join(f'd({v})' for v in sorted(atom.variables()))}."
        return f"query({atom})."

    def write_evidence(self, atom: Atom, value: bool) -> str:
        if self.rng.random() < 0.6:
            return f"evidence({atom},{str(value).lower()})."
        return f"evidence({atom})." if value else f"evidence(\\+{atom})."
