"""The nodes of an end face or a sector's cut follow its border when that moves onto a fillet."""

import numpy as np

from ...core.arrays import Floats, Integers
from ...core.cylindrical import angles_of, radii_of, wrapped


def follow(points: Floats, moved: Floats, triangles: Integers, held: Integers, ties: Integers) -> Floats:
    """`moved`, with each node of the six-node `triangles` that is not `held` given its neighbours' mean move.

    Moves are taken in radius, angle and height, so the rim stays round and tied nodes move alike.
    """
    from scipy.sparse import coo_array, diags_array, eye_array
    from scipy.sparse.linalg import spsolve

    free = np.setdiff1d(triangles, held)
    if not len(free):
        return moved
    before = _cylindrical(points)
    moves = _cylindrical(moved) - before
    moves[:, 1] = wrapped(moves[:, 1])
    leaders = np.arange(len(points))
    leaders[ties[:, 1]] = ties[:, 0]
    starts, middles, ends = (
        leaders[nodes].ravel() for nodes in (triangles[:, :3], triangles[:, 3:], np.roll(triangles[:, :3], -1, axis=1))
    )
    links = coo_array((np.ones(len(starts)), (starts, ends)), shape=(len(points),) * 2)
    links = links + links.T
    rows = (diags_array(links.sum(axis=1)) - links).tocsr()
    corners = np.intersect1d(starts, free)
    moves[free] = 0.0
    # The shift keeps still a face that has no held node.
    inner = rows[corners][:, corners] + 1e-9 * eye_array(len(corners))
    moves[corners] = np.asarray(spsolve(inner.tocsc(), -rows[corners] @ moves))
    inside = np.isin(middles, free)
    moves[middles[inside]] = (moves[starts[inside]] + moves[ends[inside]]) / 2
    radii, angles, heights = (before[free] + moves[leaders[free]]).T
    moved = moved.copy()
    moved[free] = np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
    return moved


def _cylindrical(points: Floats) -> Floats:
    return np.column_stack([radii_of(points), angles_of(points), points[:, 2]])
