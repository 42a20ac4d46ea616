"""An analytic twisted wheel, and writers of it in each form that [geometry.blading] reads.

Its walls are quarters of ellipses. Everything is in metres about z with the inlet on +z, as a GasPath is. Each writer
returns the keys of [geometry.blading] for what it wrote.
"""

from dataclasses import dataclass, field, replace

import numpy as np

METRES = {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "in": 0.0254}
# Proper rotations from our frame to a file's, by where they take our z.
FRAMES = {
    "z": np.eye(3),
    "-z": np.diag([1.0, -1.0, -1.0]),
    "x": np.array([[0.0, 0, 1], [0, 1, 0], [-1, 0, 0]]),
    "-x": np.array([[0.0, 0, -1], [0, 1, 0], [1, 0, 0]]),
    "y": np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]),
    "-y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]),
}


@dataclass(frozen=True)
class SampleWheel:
    """`u` runs from 0 at the inlet to 1 at the outlet, and `span` from 0 at the hub to 1 at the shroud."""

    outer_radius: float = 0.2
    hub_radius: float = 0.045
    eye_radius: float = 0.12
    length: float = 0.12
    outlet_width: float = 0.016
    turn: float = np.pi / 2  # of the flow; less makes a mixed-flow wheel, of a smaller radius
    wrap: float = 0.9  # radians
    lean: float = 0.03  # radians
    thickness: float = 0.004
    blade_count: int = 9
    spans: tuple[float, ...] = (0.0, 0.5, 1.0)
    splitter_start: float | None = 0.35
    leading_edge: str = "round"  # or "cut" or "sharp"
    trailing_edge: str = "cut"
    side_points: int = 50

    def meridian(self, u, span):
        """(r, z)"""
        inlet, outlet = self.hub_radius + span * (self.eye_radius - self.hub_radius), span * self.outlet_width
        angle = np.asarray(u) * self.turn
        radius = self.outer_radius - (self.outer_radius - inlet) * np.cos(angle)
        return np.stack([radius, self.length - (self.length - outlet) * np.sin(angle)], axis=-1)

    def wall(self, span):
        """With a straight run before the blades and after them."""
        line = self.meridian(np.linspace(0, 1, 61), span)
        onward = line[-1] - self.meridian(1 - 1e-6, span)
        return np.vstack([line[0] + (0, 0.05), line, line[-1] + 0.05 * onward / np.linalg.norm(onward)])

    def section(self, span, start=0.0, offset=0.0):
        """In the order of a GasPath's sections; the last point repeats the first unless the trailing edge is cut."""
        share = (1 - np.cos(np.linspace(0, np.pi, self.side_points))) / 2
        u = start + (1 - start) * share
        radius, z = self.meridian(u, span).T
        rate = np.linalg.norm(self.meridian(u + 1e-6, span) - self.meridian(u, span), axis=1) / 1e-6
        camber = offset + self.wrap * (0.6 * u + 0.4 * u * (2 - u)) + self.lean * span
        slope = radius * self.wrap * (1.4 - 0.8 * u) / rate
        shape = _edge(self.leading_edge, share) * _edge(self.trailing_edge, 1 - share)
        half = self.thickness / 2 * shape * np.hypot(1, slope) / radius
        sides = [
            np.column_stack([radius * np.cos(at), radius * np.sin(at), z]) for at in (camber - half, camber + half)
        ]
        return np.vstack([sides[0][::-1], sides[1][0 if self.leading_edge == "cut" else 1 :]])

    def points(self):
        starts = [(0.0, 0.0)] + ([(self.splitter_start, np.pi / self.blade_count)] if self.splitter_start else [])
        blades = [[self.section(span, *start) for span in self.spans] for start in starts]
        return SamplePoints(self.wall(0.0), self.wall(1.0), blades, self.blade_count)


def _edge(kind, share):
    if kind == "round":
        return np.sqrt(1 - (1 - np.minimum(share / 0.04, 1)) ** 2)
    return np.minimum(share / 0.1, 1) if kind == "sharp" else np.ones_like(share)


@dataclass(frozen=True)
class SamplePoints:
    """What a writer writes; a test may spoil it first. `axis` is where the file has our z."""

    hub: np.ndarray
    shroud: np.ndarray
    blades: list = field(default_factory=list)
    blade_count: int = 9
    axis: str = "z"

    def with_sections(self, change):
        return replace(self, blades=[[change(section) for section in blade] for blade in self.blades])

    def in_file(self, points, unit):
        """x, y, z in the file's frame and unit, also of a wall."""
        points = np.insert(points, 1, 0.0, axis=1) if points.shape[1] == 2 else points
        return points @ FRAMES[self.axis].T / METRES[unit]

    def axial_and_radius(self, wall, unit):
        return wall[:, ::-1] * (-1 if "-" in self.axis else 1, 1) / METRES[unit]


def rows(values, separator=" "):
    return "".join(separator.join(f"{value:.12g}" for value in row) + "\n" for row in values)


def in_columns(points, columns):
    x, y, z = points.T
    radius, angle = np.hypot(x, y), np.unwrap(np.arctan2(y, x))
    held = {"x": x, "y": y, "z": z, "r": radius, "theta": angle, "theta_deg": np.degrees(angle)}
    return np.column_stack([(held | {"r*theta": radius * angle})[name] for name in columns])


def write_tables(folder, sample, unit="mm", columns=("x", "y", "z"), header="", separator=" ", one_file=False):
    """Plain tables: one file a section, or one a blade with blank lines between the sections."""
    keys = {"unit": unit, "columns": tuple(columns)}
    for key, wall in (("hub", sample.hub), ("shroud", sample.shroud)):
        keys[key] = _write(folder / f"{key}.txt", rows(sample.axial_and_radius(wall, unit), separator))
    for key, blade in zip(("main", "splitter"), sample.blades, strict=False):
        texts = [rows(in_columns(sample.in_file(section, unit), columns), separator) for section in blade]
        for number, text in enumerate([] if one_file else texts, 1):
            _write(folder / f"{key}_{number}.txt", header + text)
        whole = header + "\n".join(texts)
        keys[key] = _write(folder / f"{key}.txt", whole) if one_file else str(folder / f"{key}_*.txt")
    return keys


def write_turbogrid(folder, sample, unit="mm", separator=" ", inf=False):
    """Three .curve files, with all blades in the profile file."""
    keys = {"unit": unit}
    for key, wall in (("hub", sample.hub), ("shroud", sample.shroud)):
        keys[key] = _write(folder / f"{key}.curve", rows(sample.in_file(wall, unit), separator))
    text = ""
    for name, blade in zip(("Main blade", "Splitter 1", "Splitter 2"), sample.blades, strict=False):
        text += f"## {name}\n"
        for index, section in enumerate(blade):
            text += f"# Profile {index + 1} at {index / max(len(blade) - 1, 1):.4%}\n"
            text += rows(sample.in_file(section, unit), separator) + "\n"
    keys["main"] = _write(folder / "profile.curve", text)
    entries = {
        "Axis of Rotation": sample.axis[-1].upper(),
        "Number of Blade Sets": sample.blade_count,
        "Number of Blades Per Set": len(sample.blades),
        "Geometry Units": unit.upper(),
        **{f"{part} Data File": f"{part.lower()}.curve" for part in ("Hub", "Shroud", "Profile")},
    }
    listing = "! A sample wheel\n" + "".join(f"{key}: {value}\n" for key, value in entries.items())
    return {"file": _write(folder / "BladeGen.inf", listing)} if inf else keys


def geomturbo_sides(sample, blade, unit="m", tag="XYZ"):
    columns = {"XYZ": "x y z", "ZRTH": "z r theta", "RTHZ": "r theta z"}[tag].split()
    text = ""
    for label in ("suction", "pressure"):
        text += f"{label}\nSECTIONAL\n{len(blade)}\n"
        for number, section in enumerate(blade, 1):
            side = section[(len(section) - 1) // 2 :: -1] if label == "suction" else section[len(section) // 2 :]
            text += f"# section {number}\n{tag}\n{len(side)}\n{rows(in_columns(sample.in_file(side, unit), columns))}"
    return text


def geomturbo_row(sample, name="impeller", unit="m", tag="XYZ", entries=""):
    blades = [
        _block("NIBlade", f"NAME {title}\n" + _block("nibladegeometry", geomturbo_sides(sample, blade, unit, tag)))
        for title, blade in zip(("main", "splitter 1", "splitter 2"), sample.blades, strict=False)
    ]
    return _block("nirow", f"NAME {name}\nPERIODICITY {sample.blade_count}\n{entries}{''.join(blades)}")


def write_geomturbo(folder, sample, unit="m", tag="XYZ", pieces=1, blade_rows=None):
    """The axis must be z or -z. Each wall is written as that many basic curves."""
    channel = ""
    for name, wall in (("hub", sample.hub), ("shroud", sample.shroud)):
        points, cuts = sample.axial_and_radius(wall, unit), np.linspace(0, len(wall) - 1, pieces + 1).astype(int)
        vertices = f"NAME {name}\nVERTEX CURVE_P {name}_0 0\n"
        for index in range(pieces):
            piece = points[cuts[index] : cuts[index + 1] + 1][:: -1 if index % 2 else 1]
            curve = _block("zrcurve", f"ZR\n{len(piece)}\n{rows(piece)}")
            channel += _block("basic_curve", f"NAME {name}_{index}\n{curve}")
            vertices += f"VERTEX CURVE_P {name}_{index} {1 - index % 2}\n"
        channel += _block(f"channel_curve {name}", vertices)
    start = f"GEOMETRY TURBO\nVERSION 5.5\nUNITS-FACTOR {METRES[unit]}\n"
    text = start + _block("CHANNEL", channel) + (blade_rows or geomturbo_row(sample, unit=unit, tag=tag))
    return {"file": _write(folder / "wheel.geomTurbo", text + "NI_END GEOMTURBO\n")}


def _block(kind, text):
    return f"NI_BEGIN {kind}\n{text}NI_END {kind}\n"


def _write(path, text):
    path.write_text(text, encoding="utf-8")
    return str(path)
