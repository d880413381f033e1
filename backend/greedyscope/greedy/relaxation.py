"""The meshed relaxation: every line closed, and flow spread so as to minimise Σ C·x²."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, diags_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from greedyscope.greedy.arrays import Floats, Ints
from greedyscope.network.problem import Problem

# A line this much cheaper than the dearest would cost the solve its accuracy. Treating it as
# free can only lower the bound.
_FREE = 1e-12


class Relaxation(NamedTuple):
    cost: float
    """No basis costs less."""
    flows: Floats
    losses: Floats
    """Each line's part of the cost."""


def relax(problem: Problem) -> Relaxation:
    """One Laplacian solve with the free lines contracted, and one more for their own flows."""
    costs, values = np.array(problem.costs), np.array(problem.values)
    ends = np.array(problem.tails, dtype=np.intp).reshape(-1, 2)
    free = costs <= _FREE * costs.max(initial=0)
    group = _components(len(values), ends[free])
    flows = np.zeros(len(costs))
    pooled = np.bincount(group, values).astype(float)
    flows[~free] = _spread(group[ends[~free]], costs[~free], pooled)
    cost, losses = float(costs @ flows**2), costs * flows**2
    if free.any():
        np.subtract.at(values, ends[:, 0], flows)
        np.add.at(values, ends[:, 1], flows)
        flows[free] = _spread(ends[free], np.ones(free.sum()), values)
    return Relaxation(cost, flows, losses)


def _components(nodes: int, ends: Ints) -> Ints:
    graph = coo_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(nodes, nodes))
    return connected_components(graph, directed=False)[1].astype(np.intp)


def _spread(ends: Ints, costs: Floats, values: Floats) -> Floats:
    """The currents in a resistor network, with one node of each component grounded."""
    lines, nodes = len(ends), len(values)
    floating = np.ones(nodes, dtype=bool)
    floating[np.unique(_components(nodes, ends), return_index=True)[1]] = False
    flows = np.zeros(lines)
    if not floating.any():
        return flows
    at = (ends.ravel(), np.repeat(np.arange(lines), 2))
    incidence = coo_array((np.tile([1.0, -1.0], lines), at), shape=(nodes, lines)).tocsr()
    incidence = incidence[np.flatnonzero(floating)]
    conductance = costs.max() / costs
    laplacian = (incidence @ diags_array(conductance) @ incidence.T).tocsc()
    factors = splu(laplacian, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
    # Costs can span many orders of magnitude. Solving again for what is left over mends that.
    for _ in range(3):
        flows += conductance * (incidence.T @ factors.solve(values[floating] - incidence @ flows))
    return flows
