"""Wheel A's sector in NGSolve at order 2: python ngsolve_sector.py MESH.npz SOLVER THREADS.

SOLVER is cholesky, two-level-point or two-level-block. At order 2, its BDDC is the Cholesky factor again.
It is spared the text deck, the stresses and the result files. It prints the largest displacement of a vertex in mm.
"""

import sys

import ngsolve as ng
import numpy as np
from netgen import meshing
from ngsolve.krylovspace import CGSolver

YOUNG, POISSON, DENSITY, SPEED = 216e9, 0.3, 7850.0, 6750 * np.pi / 30
NETGEN_ORDER = [0, 1, 2, 3, 4, 6, 7, 5, 8, 9]
EDGES = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]


def load_mesh(points: np.ndarray, cells: np.ndarray) -> tuple[ng.Mesh, np.ndarray]:
    """Also gives each node's new number: Netgen wants the vertices first."""
    is_middle = np.ones(len(points), bool)
    is_middle[cells[:, :4]] = False
    order = np.argsort(is_middle, kind="stable")
    numbers = np.argsort(order)
    mesh = meshing.Mesh(dim=3)
    mesh.AddPoints(points[order])
    mesh.AddElements(dim=3, index=mesh.AddRegion("wheel", dim=3), data=numbers[cells[:, NETGEN_ORDER]].astype(np.int32))
    return ng.Mesh(mesh), numbers


def scalar_dofs(mesh: ng.Mesh, space: ng.FESpace, cells: np.ndarray, numbers: np.ndarray, nodes: np.ndarray) -> dict:
    """The degree of freedom of each of some nodes: its vertex's, or its edge's."""
    dofs = {int(node): int(numbers[node]) for node in nodes}
    for element, edge in np.argwhere(np.isin(cells[:, 4:], nodes)):
        ends = [mesh[ng.NodeId(ng.VERTEX, int(numbers[cells[element, end]]))].edges for end in EDGES[edge]]
        (shared,) = {each.nr for each in ends[0]} & {each.nr for each in ends[1]}
        dofs[int(cells[element, 4 + edge])] = space.GetDofNrs(ng.NodeId(ng.EDGE, shared))[0]
    return dofs


def tie_matrix(count: int, ties: np.ndarray, sectors: int) -> ng.BaseMatrix:
    """Displacements from unknowns: the identity, but for the second cut, which is the first turned."""
    cosine, sine = np.cos(2 * np.pi / sectors), np.sin(2 * np.pi / sectors)
    own = np.flatnonzero(np.tile(~np.isin(np.arange(count), ties[:, 1]), 3))
    turn = [(0, 0, cosine), (0, 1, -sine), (1, 0, sine), (1, 1, cosine), (2, 2, 1.0)]
    rows = np.concatenate([own, *(ties[:, 1] + count * row for row, _, _ in turn)])
    columns = np.concatenate([own, *(ties[:, 0] + count * column for _, column, _ in turn)])
    values = np.concatenate([np.ones(len(own)), *(np.full(len(ties), value) for _, _, value in turn)])
    return ng.la.SparseMatrixd.CreateFromCOO(rows.tolist(), columns.tolist(), values.tolist(), 3 * count, 3 * count)


class TwoLevel(ng.BaseMatrix):
    """NGSolve's Gauss-Seidel sweeps around its Cholesky factor on the vertices."""

    def __init__(self, matrix: ng.BaseMatrix, smoother: ng.BaseMatrix, coarse: ng.BaseMatrix) -> None:
        super().__init__()
        self.matrix, self.smoother, self.coarse = matrix, smoother, coarse

    def Mult(self, load: ng.BaseVector, answer: ng.BaseVector) -> None:
        answer[:] = 0.0
        self.smoother.Smooth(answer, load)
        answer.data += self.coarse * (load - self.matrix * answer).Evaluate()
        self.smoother.SmoothBack(answer, load)


def inverse(matrix: ng.BaseMatrix, free: np.ndarray, is_vertex: np.ndarray, solver: str) -> ng.BaseMatrix:
    if solver == "cholesky":
        return matrix.Inverse(ng.BitArray(free.tolist()), inverse="sparsecholesky")
    coarse = matrix.Inverse(ng.BitArray((free & is_vertex).tolist()), inverse="sparsecholesky")
    if solver == "two-level-point":
        smoother = matrix.CreateSmoother(ng.BitArray(free.tolist()))
    else:
        smoother = matrix.CreateBlockSmoother(np.flatnonzero(free).reshape(3, -1).T.tolist())
    return CGSolver(matrix, TwoLevel(matrix, smoother, coarse), tol=1e-7, maxiter=2000)


def solve(arrays: dict, solver: str) -> float:
    mesh, numbers = load_mesh(arrays["points"], arrays["cells"])
    space = ng.VectorH1(mesh, order=2)
    u, v = space.TnT()
    shear, lame = YOUNG / 2 / (1 + POISSON), YOUNG * POISSON / (1 + POISSON) / (1 - 2 * POISSON)
    strain = ng.Sym(ng.Grad(u))
    stress = (2 * shear * strain + lame * ng.Trace(strain) * ng.Id(3)).Compile()
    stiffness = ng.BilinearForm(ng.InnerProduct(stress, ng.Grad(v)) * ng.dx, symmetric=True).Assemble()
    load = ng.LinearForm(DENSITY * SPEED**2 * ng.CF((ng.x, ng.y, 0)) * v * ng.dx).Assemble()

    count = space.ndof // 3
    dofs = scalar_dofs(mesh, space.components[0], arrays["cells"], numbers, np.union1d(arrays["ties"], arrays["bore"]))
    ties, bore = np.vectorize(dofs.get)(arrays["ties"]), np.vectorize(dofs.get)(arrays["bore"])
    tied = tie_matrix(count, ties, int(arrays["sectors"]))
    free = np.tile(~np.isin(np.arange(count), np.union1d(bore, ties[:, 1])), 3)
    is_vertex = np.tile(np.arange(count) < mesh.nv, 3)
    transposed = tied.CreateTranspose()
    matrix = transposed @ stiffness.mat @ tied
    answer = (tied * (inverse(matrix, free, is_vertex, solver) * (transposed * load.vec).Evaluate())).Evaluate()
    return 1e3 * np.linalg.norm(answer.FV().NumPy()[is_vertex].reshape(3, -1), axis=0).max()


if __name__ == "__main__":
    ng.SetNumThreads(int(sys.argv[3]))
    with ng.TaskManager():
        print(solve(dict(np.load(sys.argv[1])), sys.argv[2]))
