"""Lay-up codes such as "[0/±45/90]2s", and the rules of a balanced lay-up."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from ...core.errors import RomashkaError

MAX_PLIES = 2000
MAX_ANGLES = 24
MAX_CODE_LENGTH = 10_000

_INNERMOST_GROUP = re.compile(r"\(([^()]*)\)_?(\d{1,9})?(s)?(?=$|[/)])")
_PLY = re.compile(r"(\+-|-\+|[+-]?)(\d{1,3}(?:\.\d{1,9})?)(?:_(\d{1,9}))?")
_SPELLINGS = str.maketrans({"[": "(", "]": ")", "±": "+-", "∓": "-+", "−": "-", "–": "-", "°": "", " ": ""})
_SUBSCRIPT = re.compile("[₀-₉]+")


def parse_layup(code: str) -> tuple[float, ...]:
    """The angle of every ply in degrees, from -90 (left out) to 90.

    A number after a bracket repeats the group and "s" mirrors it; "0_3" is three plies.
    """
    if len(code) > MAX_CODE_LENGTH:
        raise RomashkaError(f"the lay-up is longer than {MAX_CODE_LENGTH} characters. Use repeats, as in (0/90)8s.")
    text = unicodedata.normalize("NFKC", _SUBSCRIPT.sub(r"_\g<0>", code)).lower().translate(_SPELLINGS)
    text = text.replace("+/-", "+-").replace("-/+", "-+").removesuffix("t")
    while group := _INNERMOST_GROUP.search(text):
        if group.start() and text[group.start() - 1] not in "/(":
            break
        plies = _repeated(group[1].split("/"), group[2])
        mirror = [_mirrored(ply) for ply in reversed(plies)] if group[3] else []
        text = text[: group.start()] + "/".join(plies + mirror) + text[group.end() :]
        _check_count(text.count("/") + 1)
    angles: list[float] = []
    for word in text.split("/"):
        angles += _angles_of(word, code)
        _check_count(len(angles))
    if len(set(angles)) > MAX_ANGLES:
        raise RomashkaError(f"the lay-up has {len(set(angles))} different angles; the limit is {MAX_ANGLES}.")
    return tuple(angles)


def layup_faults(angles: Sequence[float]) -> list[str]:
    """What makes a lay-up shear, bend or twist under a plain pull; empty for a balanced, symmetric one."""
    counts = Counter(angles)
    lone = [angle for angle in counts if angle != 90 and counts[angle] > counts[-angle]]
    faults = [f"its {angle:+g}° plies are not matched by as many at {-angle:+g}°" for angle in lone]
    if list(angles) != list(reversed(angles)):
        faults.append("it is not symmetric about its middle")
    return faults


def _angles_of(word: str, code: str) -> list[float]:
    ply = _PLY.fullmatch(word)
    if ply is None or float(ply[2]) > 180:
        raise RomashkaError(
            f"cannot read '{word[:40]}' in the lay-up '{code[:80]}'. Write angles in degrees between slashes, with a "
            'number of repeats after a bracket and s for a mirror image: "0/90/0", "(0/90)8s", "[0_2/±45/90]4s".'
        )
    signed = [float(sign + ply[2]) for sign in ply[1] or "+"]
    return _repeated([round(90 - (90 - angle) % 180, 9) for angle in signed], ply[3])


def _repeated(items: list, count: str | None) -> list:
    times = int(count or 1)
    if times == 0:
        raise RomashkaError("the lay-up repeats a group 0 times. Remove the group, or repeat it at least once.")
    _check_count(len(items) * times)
    return items * times


def _mirrored(ply: str) -> str:
    return {"+-": "-+", "-+": "+-"}.get(ply[:2], ply[:2]) + ply[2:]


def _check_count(plies: int) -> None:
    if plies > MAX_PLIES:
        raise RomashkaError(f"the lay-up has more than {MAX_PLIES} plies. Lower its number of repeats.")
