"""A system as its user describes it: named parts, and named groups of them. Block diagrams and fault trees alike."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Literal

from ...core.errors import RomashkaError, located, suggest
from .limits import MAX_GROUPS, MAX_PARTS
from .lives import Life
from .network import Link

Kind = Literal[
    "series", "parallel", "needs", "network", "standby", "and", "or", "at-least", "not", "xor", "nand", "nor"
]


@dataclass(frozen=True)
class Part:
    name: str
    life: Life
    repair_time: float | None = None


@dataclass(frozen=True)
class Group:
    """A block, which says when it works, or a gate, which says when it fails."""

    kind: Kind
    members: tuple[str, ...]
    need: int = 1
    """Members that must work in a block, or fail in an at-least gate; with `weights`, the total to be reached."""
    weights: tuple[int, ...] | None = None
    links: tuple[Link, ...] = ()
    start_probability: float = 1.0
    demand: str = ""
    capacities: tuple[str, ...] = ()
    """The demand and what each member gives, as written."""


@dataclass(frozen=True)
class CommonCause:
    """A share `beta` of each member's failures strikes all the members at once. They have one life in common."""

    members: tuple[str, ...]
    beta: float


@dataclass(frozen=True)
class Model:
    top: str
    parts: Mapping[str, Part]
    groups: Mapping[str, Group]
    houses: Mapping[str, bool] = field(default_factory=dict)
    common_causes: Mapping[str, CommonCause] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if len(self.parts) > MAX_PARTS or len(self.groups) > MAX_GROUPS:
            raise RomashkaError(
                f"the limits are {MAX_PARTS:,} parts or events and {MAX_GROUPS:,} blocks or gates, and here are "
                f"{len(self.parts):,} and {len(self.groups):,}. Solve independent branches on their own."
            )
        self._check_names()
        for name, group in self.groups.items():
            with located(f"'{name}'"):
                _check_members(group)
        self._check_common_causes()
        self.members_first()

    def members_first(self) -> list[str]:
        """Every group, after the groups that it holds."""
        sorter = TopologicalSorter({name: group.members for name, group in self.groups.items()})
        try:
            return [name for name in sorter.static_order() if name in self.groups]
        except CycleError as error:
            loop = error.args[1][::-1]
            shown = " -> ".join(loop if len(loop) < 20 else [*loop[:9], "...", *loop[-9:]])
            raise RomashkaError(f"there is a cycle: {shown}. Nothing can be a member of itself.") from error

    def under(self, top: str) -> list[str]:
        """The name itself and all that it holds, the nearest first."""
        found, waiting = {top: None}, deque([top])
        while waiting:
            group = self.groups.get(waiting.popleft())
            for member in group.members if group else ():
                if member not in found:
                    found[member] = None
                    waiting.append(member)
        return list(found)

    def _check_names(self) -> None:
        known: dict[str, None] = {}
        for name in (*self.groups, *self.parts, *self.houses):
            if name in known or name in self.common_causes:
                raise RomashkaError(f"the name '{name}' is given to two things; rename one.")
            known[name] = None
        if self.top not in known:
            raise RomashkaError(f"'{self.top}', named as the whole system, is not defined. {suggest(self.top, known)}")
        for name, group in self.groups.items():
            for member in group.members:
                if member not in known:
                    raise RomashkaError(f"'{name}' holds '{member}', which is not defined. {suggest(member, known)}")

    def _check_common_causes(self) -> None:
        taken: set[str] = set()
        for name, cause in self.common_causes.items():
            with located(f"the common cause '{name}'"):
                if len(cause.members) < 2:
                    raise RomashkaError("it needs two members or more.")
                for member in cause.members:
                    if member not in self.parts:
                        raise RomashkaError(f"'{member}' is no part or basic event. {suggest(member, self.parts)}")
                    if member in taken:
                        raise RomashkaError(f"'{member}' is under a common cause twice; the beta model allows one.")
                    taken.add(member)


def _check_members(group: Group) -> None:
    count = len(group.members)
    if not count:
        raise RomashkaError("it has no members; list at least one.")
    if group.kind == "not" and count != 1:
        raise RomashkaError(f"a not gate takes one input, and here are {count}.")
    if group.kind in ("needs", "standby", "at-least", "xor", "parallel") and len(set(group.members)) < count:
        twice = next(member for member in group.members if group.members.count(member) > 1)
        raise RomashkaError(f"'{twice}' is listed twice. A name is one object, not a type: give each copy its own.")
    if group.weights is None and not 1 <= group.need <= count:
        raise RomashkaError(f"it asks for {group.need} of {count} members; give a number from 1 to {count}.")


def find_top(groups: Mapping[str, Group], key: str) -> str:
    """The one group that no other holds. If there is none there is a cycle, which the model will name."""
    held = {member for group in groups.values() for member in group.members}
    free = [name for name in groups if name not in held]
    if not groups:
        raise RomashkaError(f"there is no block or gate; add one, or name a single part with the key '{key}'.")
    if len(free) > 1:
        raise RomashkaError(f"say with the key '{key}' which is the whole system. {suggest('', free)}")
    return free[0] if free else next(iter(groups))
