"""Walks in a forest: the one path between two nodes, and the flow on every line."""

from collections import defaultdict, deque
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

_Node = TypeVar("_Node", bound=Hashable)
_Link = TypeVar("_Link")


def path_between(
    around: Mapping[_Node, Sequence[tuple[_Link, _Node]]], start: _Node, goal: _Node
) -> list[_Link]:
    """The links from `start` to `goal`, where `around` gives each node's (link, neighbour) pairs.

    >>> path_between({"a": [(1, "b")], "b": [(1, "a"), (2, "c")], "c": [(2, "b")]}, "a", "c")
    [1, 2]
    """
    came: dict[_Node, tuple[_Link, _Node] | None] = {start: None}
    queue = deque([start])
    while goal not in came:
        node = queue.popleft()
        for link, neighbour in around[node]:
            if neighbour not in came:
                came[neighbour] = (link, node)
                queue.append(neighbour)
    links = []
    while hop := came[goal]:
        link, goal = hop
        links.append(link)
    return links[::-1]


def carried(values: Sequence[float], ends: Mapping[int, tuple[int, int]]) -> dict[int, float]:
    """The size of each line's flow, where the values of every tree sum to zero.

    >>> carried([3, -1, -2], {7: (0, 1), 8: (2, 1)})
    {7: 3, 8: 2}
    """
    around = defaultdict(list)
    for line, (u, v) in ends.items():
        around[u].append((line, v))
        around[v].append((line, u))
    walk, seen = [], set()
    for top in sorted(around):
        queue = [] if top in seen else [top]
        for node in queue:
            seen.add(node)
            onward = [(node, line, child) for line, child in around[node] if child not in seen]
            walk += onward
            queue += [child for _, _, child in onward]
    beyond = list(values)
    for parent, _, node in reversed(walk):
        beyond[parent] += beyond[node]
    return {line: abs(beyond[node]) for _, line, node in walk}
