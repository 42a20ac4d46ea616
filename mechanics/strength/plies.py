"""Margins ply by ply, and the stress between the plies at the blade roots."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Flags, Floats
from ...geometry.solid_mesh import Part, Region, SolidMesh
from ...materials.laminates.failure import failure_modes, tsai_wu
from ..state import WheelState
from ..utilisation import PlyStress, ply_stresses, safety_factor
from .speeds import PeakOf

_BETWEEN_PLIES = ("tension across the plies", "shear between the plies")


@dataclass(frozen=True)
class PlySafety:
    """The worst place of the plies of one angle in one part, at the rated speed."""

    part: str
    angle_deg: float
    tsai_wu_safety_factor: float | None
    maximum_stress_safety_factor: float | None
    failure_mode: str


@dataclass(frozen=True)
class InterlaminarStress:
    """The highest where the blades meet the discs, at the rated speed."""

    tension: float
    shear: float
    safety_factor: float | None


def assess_plies(state: WheelState, peak: PeakOf) -> tuple[tuple[PlySafety, ...], InterlaminarStress | None]:
    groups: dict[tuple[str, float], list[PlyStress]] = defaultdict(list)
    for plies in ply_stresses(state.model, state.response, state.response.factors(state.response.rated_speed)):
        groups[plies.zone.name, plies.angle].append(plies)
    if not groups:
        return (), None
    margins = tuple(_margin(state, peak, group) for group in groups.values())
    return margins, _root_stress(state, peak, [plies for group in groups.values() for plies in group])


def _margin(state: WheelState, peak: PeakOf, group: list[PlyStress]) -> PlySafety:
    by_mode = [failure_modes(plies.ply, plies.stress) for plies in group]
    used = {mode: peak(_at_nodes(state, group, [modes[mode] for modes in by_mode])) for mode in by_mode[0]}
    worst = max(used, key=lambda mode: used[mode])
    combined = peak(_at_nodes(state, group, [tsai_wu(plies.ply, plies.stress) for plies in group]))
    return PlySafety(
        part=group[0].zone.name,
        angle_deg=group[0].angle,
        tsai_wu_safety_factor=safety_factor(combined),
        maximum_stress_safety_factor=safety_factor(used[worst]),
        failure_mode=worst,
    )


def _root_stress(state: WheelState, peak: PeakOf, group: list[PlyStress]) -> InterlaminarStress | None:
    roots = _root_nodes(state.mesh)
    if not roots.any():
        return None

    def highest(values: list[Floats]) -> float:
        return peak(_at_nodes(state, group, values) * roots)

    by_mode = [failure_modes(plies.ply, plies.stress) for plies in group]
    return InterlaminarStress(
        tension=highest([plies.stress[:, 2] for plies in group]),
        shear=highest([np.hypot(plies.stress[:, 4], plies.stress[:, 5]) for plies in group]),
        safety_factor=safety_factor(max(highest([modes[mode] for modes in by_mode]) for mode in _BETWEEN_PLIES)),
    )


def _root_nodes(mesh: SolidMesh) -> Flags:
    """Those of every element that touches a fillet, or the joint of a blade and a disc."""
    at_root = np.zeros(len(mesh.points), bool)
    is_blade = mesh.cell_parts == Part.BLADES
    at_root[np.intersect1d(mesh.cells[is_blade], mesh.cells[~is_blade])] = True
    at_root[mesh.faces[np.isin(mesh.face_regions, (Region.HUB_FILLET, Region.SHROUD_FILLET))]] = True
    at_root[mesh.cells[at_root[mesh.cells].any(axis=1)]] = True
    return at_root


def _at_nodes(state: WheelState, group: list[PlyStress], values: list[Floats]) -> Floats:
    field = np.zeros(len(state.mesh.points))
    for plies, own in zip(group, values, strict=True):
        field[plies.nodes] = np.maximum(field[plies.nodes], own)
    return field
