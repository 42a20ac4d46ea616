"""The current model as a `Solid`, and one sector cut from a whole one. Runs inside `in_gmsh`."""

from dataclasses import dataclass, replace

import numpy as np

from ....core.arrays import Flags, Floats
from ....core.errors import RomashkaError
from ....inputs.unit_names import MILLIMETRE
from ...daisy.scallop import DaisyCut
from ...kernel.cut_faces import pair_cut_faces
from ...kernel.gmsh_api import dump_brep, entity_tags, gmsh, load_brep
from ...solid import Solid
from ...solid_mesh import Region
from ..bore import find_bore
from ..bore_shape import BoreShape
from ..cut_surfaces import refuse_slit
from ..placement import Placement
from ..regions import name_regions
from ..skin import Skin
from .bodies import fuse_all, keep_only, model_size
from .pitch import SAME_VOLUME
from .skin import cad_skin
from .symmetry import is_finely_turned

SAME_AREA = 5e-3
SAME_FACE = 1e-7  # of the model's size
ON_SCALLOP = 1e-4  # of the outer radius
UPRIGHT = 0.3  # the axial part of a normal
WALLS_PER_ELEMENT = 1.6  # the first element size, over the mean wall thickness
ELEMENTS_ACROSS = (24, 60)  # the least and the most along the outer diameter


@dataclass(frozen=True, eq=False)
class LabelledSolid:
    solid: Solid
    skin: Skin  # in millimetres
    volume: float  # of the whole wheel, in SI
    area: float
    bore_diameter: float | None
    bore_shape: BoreShape
    warnings: tuple[str, ...]


def describe_model(
    sectors: int,
    bore_diameter: float | None,
    axis: Placement = Placement(),  # noqa: B008 (it is frozen)
    skin: Skin | None = None,
    is_rough: bool = False,
    scallops: tuple[DaisyCut, ...] = (),
) -> LabelledSolid:
    """The model, which was moved from `axis` to z, with its cuts paired and its faces named. It may have its `skin`.

    With `is_rough`, its volume is that of the skin.
    """
    brep, before = dump_brep(), _face_marks()
    gmsh.clear()
    load_brep(brep)  # so that the faces stand in the order in which the mesher will meet them
    faces, after = entity_tags(2), _face_marks()
    is_in_order = before.shape == after.shape and np.allclose(before, after, rtol=0, atol=SAME_FACE * model_size())
    skin = skin if skin and is_in_order else cad_skin()
    cuts = [faces.index(face) for pair in pair_cut_faces(sectors) for face in pair]
    real = ~np.isin(skin.patches, cuts)
    if sectors > 1:
        refuse_slit(skin, real, 2 * np.pi / sectors, axis, MILLIMETRE)
    bore, warnings = find_bore(skin, real, sectors, bore_diameter, MILLIMETRE)
    milled = on_scallops(skin, scallops)
    regions, wetted = name_regions(skin, real & ~milled, bore.triangles if bore else np.zeros_like(real))
    regions[milled] = Region.DAISY_ROOT
    shares = np.zeros((len(faces), len(Region)))
    np.add.at(shares, (skin.patches, regions), skin.areas)
    wet = np.bincount(skin.patches, skin.areas * wetted, len(faces)) > 0.3 * shares.sum(axis=1)
    volume = skin.volume if is_rough else model_volume()
    diameter = 2 * float(skin.radii.max())
    wall = 2 * volume / float(skin.areas @ real)
    size = float(np.clip(WALLS_PER_ELEMENT * wall, diameter / ELEMENTS_ACROSS[1], diameter / ELEMENTS_ACROSS[0]))
    names = tuple(Region(number) for number in shares.argmax(axis=1))
    lengths = diameter * MILLIMETRE, size * MILLIMETRE
    is_revolved = sectors > 1 and is_finely_turned(skin, real)
    solid = Solid(brep, sectors, names, tuple(wet.tolist()), *lengths, is_revolved=is_revolved, scallops=scallops)
    area = sectors * float(skin.areas @ real) * MILLIMETRE**2
    found_bore = 2 * bore.radius * MILLIMETRE if bore else None
    shape = bore.shape if bore else BoreShape()
    return LabelledSolid(solid, skin, sectors * volume * MILLIMETRE**3, area, found_bore, shape, tuple(warnings))


def on_scallops(skin: Skin, scallops: tuple[DaisyCut, ...]) -> Flags:
    """The triangles of the faces that lie wholly on the edge of a cut."""
    if not scallops:
        return np.zeros(len(skin.patches), dtype=bool)
    gaps = np.abs([cut.inside(MILLIMETRE * skin.points[:, :2]) for cut in scallops]).min(axis=0)
    is_on = skin.patch_maxima(gaps[skin.triangles].max(axis=1)) < ON_SCALLOP * scallops[0].outer_radius
    return (is_on & (skin.patch_means(np.abs(skin.normals[:, 2])) < UPRIGHT))[skin.patches]


def model_volume() -> float:
    return abs(gmsh.model.occ.getMass(3, entity_tags(3)[0]))


def _face_marks() -> Floats:
    """A point on each face's surface that tells it from the others."""
    bounds = ((face, *gmsh.model.getParametrizationBounds(2, face)) for face in entity_tags(2))
    return np.array([gmsh.model.getValue(2, face, low + 0.4 * (high - low)) for face, low, high in bounds])


@dataclass(frozen=True)
class Wedge:
    solid: Solid
    volume: float  # of all the sectors together
    area: float

    def adds_up_to(self, volume: float, area: float) -> bool:
        return abs(self.volume / volume - 1) <= SAME_VOLUME and abs(self.area / area - 1) <= SAME_AREA


def cut_sector(whole: Solid, sectors: int, start: float, bore_diameter: float | None) -> Wedge:
    """One pitch from the angle `start`. Refused unless it is one piece and pairs."""
    load_brep(whole.brep)
    occ, reach = gmsh.model.occ, whole.outer_diameter / MILLIMETRE
    _, _, bottom, _, _, top = gmsh.model.getBoundingBox(-1, -1)
    wheel = gmsh.model.getEntities(3)
    wedge = [
        (3, occ.addCylinder(0, 0, bottom - reach / 4, 0, 0, top - bottom + reach / 2, reach, angle=2 * np.pi / sectors))
    ]
    occ.rotate(wedge, 0, 0, 0, 0, 0, 1, start)
    pieces, _ = occ.intersect(wheel, wedge)
    occ.synchronize()
    if len(pieces) != 1:
        raise RomashkaError("the sector falls into pieces")
    keep_only([pieces[0][1]])
    sector = describe_model(sectors, bore_diameter or 0.0, scallops=whole.scallops)
    solid = replace(sector.solid, outer_diameter=whole.outer_diameter, element_size=whole.element_size)
    return Wedge(solid, sector.volume, sector.area)


def load_whole(solid: Solid) -> None:
    """Make the whole wheel, as one solid, the current model."""
    load_brep(solid.brep)
    if solid.sectors == 1:
        return
    occ, sector = gmsh.model.occ, gmsh.model.getEntities(3)
    volume = solid.sectors * sum(occ.getMass(*piece) for piece in sector)
    for index in range(1, solid.sectors):
        occ.rotate(occ.copy(sector), 0, 0, 0, 0, 0, 1, 2 * np.pi * index / solid.sectors)
    occ.synchronize()
    if not fuse_all() or abs(occ.getMass(3, entity_tags(3)[0]) / volume - 1) > SAME_VOLUME:
        raise RomashkaError(
            f"its {solid.sectors} sectors could not be fused into one solid. Give the whole wheel's file."
        )


def join_sectors(sector: Solid, bore_diameter: float | None) -> Solid:
    """The whole wheel of which this is one sector."""
    load_whole(sector)
    whole = describe_model(1, bore_diameter or 0.0, scallops=sector.scallops).solid
    return replace(whole, element_size=sector.element_size)
