"""Small models for the solver's tests, and scikit-fem's plain assembly to hold it against."""

from dataclasses import replace

import numpy as np
from skfem import Basis, BilinearForm, ElementTetP2, ElementVector, MeshTet2
from skfem.helpers import sym_grad
from skfem.models.elasticity import lame_parameters, linear_elasticity
from validation.meshes import block, steps

from romashka.fem.model import Isotropic, MaterialField, Mesh
from romashka.fem.tensors import COMPONENT

STEEL = MaterialField(Isotropic(210e9, 0.3), 7850.0)


def curved_block(divisions=(3, 2, 2), seed=0):
    """A unit cube whose nodes beyond x = 0.4 are shaken, so that it has both straight and curved elements."""
    body = block(*(steps(0, 1, count) for count in divisions))
    points = body.mesh.points
    shake = np.random.default_rng(seed).uniform(-0.04, 0.04, points.shape) / divisions
    return replace(body, mesh=Mesh(points + shake * (points[:, :1] > 0.4), body.mesh.cells))


def boundary(cube):
    sides = [cube.nodes(**{name: end}) for name in ("first", "second", "third") for end in (0, 1)]
    return np.concatenate([cube.faces(nodes) for nodes in sides])


def orthotropic(seed=0):
    """A stiffness with every coupling, as an orthotropic material has in slanted axes."""
    factor = np.random.default_rng(seed).standard_normal((6, 6))
    return 1e10 * (factor @ factor.T + np.eye(6))


def skfem_stiffness(mesh, elasticity):
    """Ordered node by node, and x, y, z within a node."""
    curved = MeshTet2(np.ascontiguousarray(mesh.points.T), np.ascontiguousarray(mesh.cells.T))
    basis = Basis(curved, ElementVector(ElementTetP2()), intorder=5)
    if isinstance(elasticity, Isotropic):
        form = linear_elasticity(*lame_parameters(elasticity.young, elasticity.poisson))
    else:
        tensor = elasticity.stiffness[COMPONENT][:, :, COMPONENT]
        form = BilinearForm(lambda u, v, _: np.einsum("ij...,ijkl,kl...->...", sym_grad(u), tensor, sym_grad(v)))
    order = np.empty((len(mesh.points), 3), int)
    order[mesh.cells] = basis.element_dofs.T.reshape(-1, 10, 3)
    return form.assemble(basis)[order.ravel()][:, order.ravel()]
