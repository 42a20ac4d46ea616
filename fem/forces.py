"""Nodal forces: of a load case, and of the stress inside elements."""

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.threads import in_parallel
from .elements.hooke import HookesLaw, strain_of
from .elements.inertia import Inertia, centrifugal_gradient
from .elements.mapping import MappedMesh
from .elements.quadrature import FACE, GAUSS, GAUSS_TO_CORNERS, QuadratureRule
from .elements.surface import surface_quadrature
from .load_case import LoadCase, Pressure, Spin, SurfaceMass, Traction
from .tensors import COMPONENT, IDENTITY


def applied_forces(mesh: MappedMesh, inertia: Inertia, case: LoadCase) -> Floats:
    """(nodes, 3): every load but those that act through an initial strain."""
    forces = np.zeros_like(mesh.points) if case.forces is None else np.array(case.forces, float)
    if case.spin is not None:
        gradient = centrifugal_gradient(case.spin)
        forces += inertia.forces(gradient, -gradient @ case.spin.origin)
    for load in case.surface:
        forces += _surface_forces(mesh.points, load, case.spin or Spin(0.0))
    return forces


def initial_strain(mesh: MappedMesh, expansion: float | Floats, case: LoadCase) -> Floats | None:
    """(elements, 4, 6): the strain at the Gauss points that causes no stress, if the case has any."""
    if case.heating is None:
        return case.initial_strain
    per_kelvin = expansion if np.ndim(expansion) == 2 else np.reshape(expansion, (-1, 1)) * IDENTITY
    thermal = (case.heating[mesh.cells] @ GAUSS.values.T)[..., None] * np.asarray(per_kelvin)[:, None]
    return thermal if case.initial_strain is None else thermal + case.initial_strain


def internal_forces(
    mesh: MappedMesh, hooke: HookesLaw, elements: Integers, displacement: Floats | None, initial: Floats | None
) -> Floats:
    """(nodes, 3): the integral of Bᵀ C (B u - initial strain) over some elements."""

    def integrate(batch: tuple[Integers, QuadratureRule]) -> Floats:
        lot, rule = batch
        gradients, weights = mesh.gradients(lot, rule)
        strain = np.zeros((*weights.shape, 6))
        if displacement is not None:
            strain += strain_of(gradients, displacement[mesh.cells[lot]])
        if initial is not None:
            strain -= rule.barycentric @ GAUSS_TO_CORNERS @ initial[lot]
        stress = (hooke.stress(lot, strain) * weights[..., None])[..., COMPONENT]
        return gradients.transpose(0, 2, 1, 3).reshape(len(lot), 10, -1) @ stress.reshape(len(lot), -1, 3)

    batches = hooke.batches(elements, size=1024)
    if not batches:
        return np.zeros_like(mesh.points)
    forces = np.concatenate(in_parallel(integrate, batches))
    return mesh.sum_at_nodes(forces, np.concatenate([lot for lot, _ in batches]))


def _surface_forces(points: Floats, load: Pressure | Traction | SurfaceMass, spin: Spin) -> Floats:
    rule = surface_quadrature(points, load.faces)
    values = np.asarray(load.values, float)
    if not isinstance(load, Traction):
        values = values[..., None]
    at_points = FACE.values @ values if values.ndim == 3 else values.reshape(-1, 1, values.shape[-1])
    if isinstance(load, Pressure):
        at_points = -at_points * rule.normals
    elif isinstance(load, SurfaceMass):
        at_points = at_points * ((rule.points - spin.origin) @ centrifugal_gradient(spin))
    return rule.nodal_forces(at_points)
