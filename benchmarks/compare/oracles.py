"""The right answers for each workload, by means that share nothing with Credence.

A family's oracle takes the program and one row of values for each label, in the program's order.
It gives each query's probability for each column. Column 0 holds the labels' means. Where the query's
case has evidence, a second row has the chance of that, by which the default method weighs the draws.
"""
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np

from agrum_peer import Network
from workloads import BETA, Workload

Columns = dict[str, np.ndarray]
WORLDS_AT_MEANS = 1 << 21
WORLDS_PER_DRAW = 1 << 12


@dataclass(frozen=True)
class Truth:
    """One atom's probability at the labels' means, and its mean and spread as they vary."""

    point: float
    point_error: float
    mean: float
    sd: float
    draws: int


def payments(text: str, theta: np.ndarray) -> Columns:
    """Sums over each card's four cases, stolen or not and travelling or not."""
    stolen, travelling, if_abroad, if_large, background, if_fraud, anyway = theta
    abroad = set(re.findall(r"^abroad\((\d+)\)", text, re.M))
    disputed = set(re.findall(r"^evidence\(disputed\((\d+)\)", text, re.M))
    cards = defaultdict(dict)
    for payment, card, amount in re.findall(r"^payment\((\d+),(\d+),(\d+)\)", text, re.M):
        cards[card][payment] = (payment in abroad, int(amount) > 800)
    seen_if_fraud = 1 - (1 - if_fraud) * (1 - anyway)

    @cache
    def posterior(own: tuple, own_disputed: bool, others: tuple) -> np.ndarray:
        joint = total = 0
        for is_stolen in (0, 1):
            for away in (0, 1):
                def fraud(kind: tuple) -> np.ndarray:
                    return 1 - ((1 - background) * (1 - if_abroad * (kind[0] * is_stolen * (1 - away)))
                                * (1 - if_large * (kind[1] * is_stolen)))

                weight = (stolen if is_stolen else 1 - stolen) * (travelling if away else 1 - travelling)
                for kind in others:
                    weight = weight * (fraud(kind) * seen_if_fraud + (1 - fraud(kind)) * anyway)
                yes = weight * fraud(own) * (seen_if_fraud if own_disputed else 1)
                no = weight * (1 - fraud(own)) * (anyway if own_disputed else 1)
                joint, total = joint + yes, total + yes + no
        return np.array([joint / total, total])

    return {f"fraud({payment})": posterior(kind, payment in disputed, tuple(sorted(
                k for other, k in card.items() if other != payment and other in disputed and any(k) and any(kind))))
            for card in cards.values() for payment, kind in card.items()}


def hub(text: str, theta: np.ndarray) -> Columns:
    """Bayes' rule on the switch; the hosts are independent given it."""
    switch, spreads, old, new = theta
    ages = dict(re.findall(r"^host\((\d+),(\w+)\)", text, re.M))
    seen = dict(re.findall(r"^evidence\(down\((\d+)\),(\w+)\)", text, re.M))
    alone = {"old": old, "new": new}
    both = {age: 1 - (1 - own) * (1 - spreads) for age, own in alone.items()}
    down, up = switch, 1 - switch
    for host, value in seen.items():
        down = down * (both[ages[host]] if value == "true" else 1 - both[ages[host]])
        up = up * (alone[ages[host]] if value == "true" else 1 - alone[ages[host]])
    by_age = {age: (down * both[age] + up * alone[age]) / (down + up) for age in alone}
    return {f"down({host})": np.full_like(up, seen[host] == "true") if host in seen else by_age[age]
            for host, age in ages.items()}


def alarms(text: str, theta: np.ndarray) -> Columns:
    """1 − (1 − θ)^n."""
    return {"incident": -np.expm1(text.count("\nsignal(") * np.log1p(-theta[0]))}


def chain(text: str, theta: np.ndarray) -> Columns:
    """The forward algorithm. The last step's case is its own alarm."""
    faulty, stays, starts, if_faulty, if_sound = theta
    likelihood = {"true": (if_faulty, if_sound), "false": (1 - if_faulty, 1 - if_sound)}
    seen = re.findall(r"^evidence\(alarm\(\d+\),(\w+)\)", text, re.M)
    for value in seen:
        prior = starts + faulty * (stays - starts)
        yes = prior * likelihood[value][0]
        own = yes + (1 - prior) * likelihood[value][1]
        faulty = yes / own
    return {f"faulty({len(seen)})": np.array([faulty, own])}


def grid(text: str, theta: np.ndarray) -> Columns:
    """A transfer matrix, whose state says which nodes of a frontier are reached."""
    edges = re.findall(r"edge\(n(\d+)_(\d+),n(\d+)_(\d+)\)", text)
    size = int(edges[-1][2]) + 1
    found = []
    for column in theta.T:
        holds = {tuple(map(int, edge)): p for edge, p in zip(edges, column)}
        state = np.zeros(1 << size)
        state[1 << (size - 1)] = 1
        for x, y in list(np.ndindex(size, size))[1:]:
            above, left = holds.get((x - 1, y, x, y), 0), holds.get((x, y - 1, x, y), 0)
            cells = state.reshape(-1, min(2, y + 1), 2, 1 << (size - 1 - y))
            for left_reached in range(cells.shape[1]):
                missed, reached = cells[:, left_reached, 0], cells[:, left_reached, 1]
                fails = 1 - left * left_reached
                moved = missed * (1 - fails) - reached * (fails * (1 - above))
                missed -= moved
                reached += moved
        found.append(state[1::2].sum())
    return {f"reach(n{size - 1}_{size - 1})": np.array(found)}


def smokers(text: str, theta: np.ndarray) -> Columns:
    """Draws worlds, eight to a byte, and keeps those in which person 0 smokes."""
    people = text.count("\nperson(")
    friends = [(int(x), int(y)) for x, y in re.findall(r"^friend\((\d+),(\d+)\)", text, re.M)]
    rng = np.random.default_rng(2)

    def coins(count: int, chance: float, worlds: int) -> np.ndarray:
        return np.stack([np.packbits(rng.random(worlds, dtype=np.float32) < chance) for _ in range(count)])

    found = []
    for draw, (stress, influence, _) in enumerate(theta.T):
        worlds = WORLDS_PER_DRAW if draw else WORLDS_AT_MEANS
        smokes, influences = coins(people, stress, worlds), coins(len(friends), influence, worlds)
        before = None
        while not np.array_equal(before, smokes):
            before = smokes.copy()
            for (person, friend), holds in zip(friends, influences):
                smokes[person] |= holds & smokes[friend]
        counts = np.bitwise_count(smokes & smokes[0]).sum(axis=1)
        found.append(counts / counts[0])
    return {f"smokes({person})": row for person, row in enumerate(np.array(found).T)}


def _network(text: str, draws: int, rng: np.random.Generator) -> Columns:
    network = Network(text)
    found = [network.solve()]
    for _ in range(draws):
        network.set_tables(rng)
        found.append(network.solve())
    return {atom: np.array([each[atom] for each in found]) for atom in found[0]}


ORACLES = {"payments": (payments, 40_000), "hub": (hub, 40_000), "alarms": (alarms, 40_000),
           "chain": (chain, 3_000), "grid": (grid, 300), "smokers": (smokers, 600)}
NETWORK_DRAWS = 300
# These oracles do not weigh their draws by the evidence, so they give what `sampling` does.
UNWEIGHED = ("smokers", "network")


def _summary(found: np.ndarray, vary: bool, error: float) -> Truth:
    values, weights = found if found.ndim == 2 else (found, np.ones_like(found))
    drawn, shares = values[vary:], weights[vary:] / weights[vary:].sum()
    mean = shares @ drawn
    return Truth(values[0], error, mean, (shares @ (drawn - mean) ** 2) ** 0.5, round(1 / (shares @ shares)))


@cache
def truth(workload: Workload, vary: bool = True) -> dict[str, Truth]:
    """Unless the labels `vary`, only the probabilities at their means are worked out."""
    rng = np.random.default_rng(1)
    text = workload.text()
    if workload.family == "network":
        columns = _network(text, NETWORK_DRAWS * vary, rng)
    else:
        oracle, draws = ORACLES[workload.family]
        shapes = [(float(a), float(b)) for a, b in BETA.findall(text)]
        columns = oracle(text, np.array([[a / (a + b), *rng.beta(a, b, draws * vary)] for a, b in shapes]))
    # Five standard errors where worlds are drawn, of which over a third are kept; else rounding.
    error = 2.5 / (WORLDS_AT_MEANS / 3) ** 0.5 if workload.family == "smokers" else 1e-9
    distinct = {id(row): row for row in columns.values()}
    summary = {key: _summary(row, vary, error) for key, row in distinct.items()}
    return {atom: summary[id(row)] for atom, row in columns.items()}
