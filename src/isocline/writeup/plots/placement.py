"""A directed graph -> a place on a grid for each of its nodes.

The columns are the layers of Sugiyama, Tagawa and Toda (1981). The rows come from a local search
for short edges that cross neither one another nor a node. Points are complex numbers.
"""

import random
from collections.abc import Sequence
from itertools import combinations

Edge = tuple[int, int]

_ROWS = (0.0, 0.5, -0.5, 1.0, -1.0, 1.5, -1.5)
_STARTS = 12
_NEAR = 0.4  # of a cell: an edge that passes closer to a node seems to touch it
_OVERLAP, _THROUGH, _CROSSING = 1000.0, 6.0, 3.0  # in units of an edge's squared height


def placed(count: int, edges: Sequence[Edge]) -> list[complex]:
    """Each part that is connected has rows of its own, below those of the parts before it."""
    places = [0j] * count
    top = 0.0
    for nodes in _parts(count, edges):
        own = [(nodes.index(a), nodes.index(b)) for a, b in edges if a in nodes]
        part = _arranged(_columns(len(nodes), own), own)
        shift = top - max(z.imag for z in part)
        for node, z in zip(nodes, part):
            places[node] = z + 1j * shift
        top = shift + min(z.imag for z in part) - 1
    return places


def _parts(count: int, edges: Sequence[Edge]) -> list[list[int]]:
    owner = list(range(count))
    for a, b in edges:
        kept, merged = sorted((owner[a], owner[b]))
        owner = [kept if k == merged else k for k in owner]
    return [[node for node in range(count) if owner[node] == k] for k in sorted(set(owner))]


def _columns(count: int, edges: Sequence[Edge]) -> list[int]:
    """By the longest path, without the edges that lead back to an earlier node."""
    columns = [0] * count
    for a, b in sorted(edges):
        if a < b:
            columns[b] = max(columns[b], columns[a] + 1)
    return columns


def _arranged(columns: Sequence[int], edges: Sequence[Edge]) -> list[complex]:
    links = sorted({(min(edge), max(edge)) for edge in edges})
    chance = random.Random(0)
    starts = [[complex(column, 0) for column in columns]]
    for _ in range(_STARTS):
        starts.append([complex(column, chance.choice(_ROWS)) for column in columns])
    return min((_improved(start, links) for start in starts), key=lambda p: _cost(p, links))


def _improved(places: list[complex], links: Sequence[Edge]) -> list[complex]:
    """One node moves at a time, until no move helps."""
    least = _cost(places, links)
    while True:
        before = least
        for k in range(len(places)):
            for row in _ROWS:
                moved = [*places[:k], complex(places[k].real, row), *places[k + 1 :]]
                cost = _cost(moved, links)
                if cost < least:
                    places, least = moved, cost
        if least == before:
            return places


def _cost(places: Sequence[complex], links: Sequence[Edge]) -> float:
    cost = _OVERLAP * sum(abs(z - w) < 1 for z, w in combinations(places, 2))
    short = []
    for a, b in links:
        start, end = places[a], places[b]
        if abs((end - start).real) > 2:  # it will be drawn as an arc around the rest
            continue
        short.append((start, end))
        cost += (end - start).imag ** 2
        cost += _THROUGH * sum(_passes(start, end, z) for z in places)
    return cost + _CROSSING * sum(_cross(*one, *other) for one, other in combinations(short, 2))


def _passes(start: complex, end: complex, node: complex) -> bool:
    if start == end or node in (start, end):
        return False
    relative = (node - start) / (end - start)
    return 0 < relative.real < 1 and abs(relative.imag * (end - start)) < _NEAR


def _cross(a: complex, b: complex, c: complex, d: complex) -> bool:
    return _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0


def _side(start: complex, end: complex, point: complex) -> float:
    return ((point - start) * (end - start).conjugate()).imag
