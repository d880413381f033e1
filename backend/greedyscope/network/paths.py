"""The one path between two nodes of a forest."""

from collections import deque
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
