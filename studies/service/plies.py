"""Margins ply by ply, and the stress between the plies at the blade roots."""

from collections import defaultdict

import numpy as np

from ...geometry.wheel_mesh import Part, Region, WheelMesh
from ...inputs.arrays import Flags, Floats
from ...inputs.unit_names import MEGAPASCAL
from ...materials.failure import failure_modes, tsai_wu
from ..loading.state import WheelState
from ..loading.strength import PlyStress, ply_stresses
from .records import Peak, PlyMargin, RootStress, safety_factor

_BETWEEN_PLIES = ("tension across the plies", "shear between the plies")


def assess_plies(state: WheelState, peak: Peak) -> tuple[tuple[PlyMargin, ...], RootStress | None]:
    groups: dict[tuple[str, float], list[PlyStress]] = defaultdict(list)
    for plies in ply_stresses(state.model, state.response, state.response.weights(state.response.rated_speed)):
        groups[plies.zone.name, plies.angle].append(plies)
    if not groups:
        return (), None
    margins = tuple(_margin(state, peak, group) for group in groups.values())
    return margins, _root_stress(state, peak, [plies for group in groups.values() for plies in group])


def _margin(state: WheelState, peak: Peak, group: list[PlyStress]) -> PlyMargin:
    by_mode = [failure_modes(plies.ply, plies.stress) for plies in group]
    used = {mode: peak(_at_nodes(state, group, [modes[mode] for modes in by_mode])) for mode in by_mode[0]}
    worst = max(used, key=lambda mode: used[mode])
    combined = peak(_at_nodes(state, group, [tsai_wu(plies.ply, plies.stress) for plies in group]))
    return PlyMargin(
        part=group[0].zone.name,
        angle_deg=group[0].angle,
        tsai_wu_safety_factor=safety_factor(combined),
        maximum_stress_safety_factor=safety_factor(used[worst]),
        failure_mode=worst,
    )


def _root_stress(state: WheelState, peak: Peak, group: list[PlyStress]) -> RootStress | None:
    roots = _root_nodes(state.mesh)
    if not roots.any():
        return None

    def highest(values: list[Floats]) -> float:
        return peak(_at_nodes(state, group, values) * roots)

    by_mode = [failure_modes(plies.ply, plies.stress) for plies in group]
    return RootStress(
        tension_mpa=highest([plies.stress[:, 2] for plies in group]) / MEGAPASCAL,
        shear_mpa=highest([np.hypot(plies.stress[:, 4], plies.stress[:, 5]) for plies in group]) / MEGAPASCAL,
        safety_factor=safety_factor(max(highest([modes[mode] for modes in by_mode]) for mode in _BETWEEN_PLIES)),
    )


def _root_nodes(wheel: WheelMesh) -> Flags:
    """Those of every element that touches a fillet, or the joint of a blade and a disc."""
    at_root = np.zeros(len(wheel.points), bool)
    is_blade = wheel.cell_parts == Part.BLADES
    at_root[np.intersect1d(wheel.cells[is_blade], wheel.cells[~is_blade])] = True
    at_root[wheel.faces[np.isin(wheel.face_regions, (Region.HUB_FILLET, Region.SHROUD_FILLET))]] = True
    at_root[wheel.cells[at_root[wheel.cells].any(axis=1)]] = True
    return at_root


def _at_nodes(state: WheelState, group: list[PlyStress], values: list[Floats]) -> Floats:
    field = np.zeros(len(state.mesh.points))
    for plies, own in zip(group, values, strict=True):
        field[plies.nodes] = np.maximum(field[plies.nodes], own)
    return field
