"""Seeded random graphs, and what a form of file must give back."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# Names share long beginnings, which is what prefix encodings compress.
STEMS = {
    "western": ["Zürich", "Züricher", "Zoë", "José", "Ångström", "Müller", "Françoise"],
    "world": ["Zürich", "Žižek", "Анна", "Анатолий", "東京", "東京都", "Ωμέγα", "🙂x"],
    "spaced": ["Zürich HB", "Zürich West", "Lee, Zoë", 'José "J"', "東京 駅"],
}


@dataclass(frozen=True)
class Graph:
    """Every vertex has an edge, and no pair comes twice. Edges name vertices by their place in `names`."""

    kind: str
    names: list[str] | list[int]
    edges: list[tuple[int, int, float]]
    directed: bool
    weighted: bool

    def __str__(self) -> str:
        return f"{len(self.names)} {self.kind}{' directed' * self.directed}{' weighted' * self.weighted}"

    def columns(self, source: str = "source", target: str = "target") -> dict[str, list[object]]:
        table: dict[str, list[object]] = {
            source: [self.names[edge[0]] for edge in self.edges],
            target: [self.names[edge[1]] for edge in self.edges],
        }
        if self.weighted:
            table["weight"] = [edge[2] for edge in self.edges]
        return table


@dataclass(frozen=True)
class Form:
    """One way in which a library writes a graph."""

    name: str
    file: str
    write: Callable[[Path], object]
    # What the file calls vertex i, where it does not use its name.
    numbering: Callable[[int], str] | None = None
    keeps_weights: bool = True
    # What the message must say if the file is refused. Without it, a refusal is a fault.
    refusal: str | None = None
    flags: tuple[str, ...] = ()


def random_graph(seed: int) -> Graph:
    """Sixteen seeds in a row give every mix of names, direction and weights. Some graphs are longer than a sample."""
    dice = random.Random(seed)
    kind = ["world", "integers", "spaced", "western"][seed % 4]
    directed, weighted = seed // 4 % 2 == 1, (seed // 8 + seed) % 2 == 1
    count = dice.choice([6, 12, 40, 450])
    numbers = dice.sample(range(count * dice.choice([1, 1000])), count)
    names = numbers if kind == "integers" else [f"{dice.choice(STEMS[kind])}{number}" for number in numbers]
    pairs = {(dice.randrange(vertex), vertex) for vertex in range(1, count)}
    pairs |= {(min(pair), max(pair)) for pair in (dice.sample(range(count), 2) for _ in range(count))}
    turned = [(b, a) if directed and dice.random() < 0.5 else (a, b) for a, b in sorted(pairs)]
    if dice.random() < 0.5:
        dice.shuffle(turned)
    step = dice.choice([1, 0.25])
    return Graph(kind, names, [(a, b, step * dice.randint(2, 9) if weighted else 1) for a, b in turned], directed, weighted)
