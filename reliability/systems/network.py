"""A network works when a chain of working links leads from its inlet to its outlet."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...core.errors import RomashkaError
from .logic import ALWAYS, NEVER, Logic, negate

INLET, OUTLET = "in", "out"
MAX_LINKS = 500


@dataclass(frozen=True)
class Link:
    start: str
    end: str
    through: str | None = None
    """The part or block that must work for gas to pass; None for a link that never fails."""
    both_ways: bool = False

    @property
    def directions(self) -> list[tuple[str, str]]:
        return [(self.start, self.end), (self.end, self.start)][: 1 + self.both_ways]


def distances(links: Sequence[Link], origin: str, *, backwards: bool = False) -> dict[str, int]:
    """The fewest links from a junction to each one that can be reached."""
    steps = [step[::-1] if backwards else step for link in links for step in link.directions]
    found = {origin: 0}
    while fresh := {end: found[start] + 1 for start, end in steps if start in found and end not in found}:
        found |= fresh
    return found


def check_links(links: Sequence[Link]) -> None:
    """A junction that leads nowhere is most often a misspelt one, and would quietly lower the answer."""
    fed, drained = distances(links, INLET), distances(links, OUTLET, backwards=True)
    if OUTLET not in fed:
        raise RomashkaError(f"no chain of links leads from '{INLET}' to '{OUTLET}'; give the two ends these names.")
    neighbours = defaultdict[str, set[str]](set)
    for link in links:
        if link.start == link.end:
            raise RomashkaError(f"a link joins '{link.start}' to itself; correct one end.")
        neighbours[link.start].add(link.end)
        neighbours[link.end].add(link.start)
    for name, others in neighbours.items():
        if name not in fed or name not in drained or (len(others) < 2 and name not in (INLET, OUTLET)):
            raise RomashkaError(
                f"the junction '{name}' lies on no way from '{INLET}' to '{OUTLET}'; check its spelling and directions."
            )


def network_failure(logic: Logic, links: Sequence[Link], failures: Mapping[str, int]) -> int:
    """Take out the inner junctions one at a time, the least connected first, linking what each one joined.

    `failures` has the formula of each member. A junction that bears a member's name passes gas only while that works.
    """

    def works(name: str | None) -> int:
        return negate(failures[name]) if name is not None and name in failures else ALWAYS

    ways = defaultdict[str, dict[str, int]](dict)
    sources = defaultdict[str, dict[str, None]](dict)

    def join(start: str, end: str, formula: int) -> None:
        if start not in (end, OUTLET) and end != INLET:
            ways[start][end] = logic.any_of([ways[start].get(end, NEVER), formula])
            sources[end][start] = None

    for link in links:
        for start, end in link.directions:
            join(start, end, works(link.through))
    inner = [name for name in distances(links, INLET) if name not in (INLET, OUTLET)]
    while inner:
        junction = min(inner, key=lambda name: len(sources[name]) * len(ways[name]))
        inner.remove(junction)
        for end in ways[junction]:
            del sources[end][junction]
        for start in sources[junction]:
            arrival = logic.all_of([ways[start].pop(junction), works(junction)])
            for end, onward in ways[junction].items():
                join(start, end, logic.all_of([arrival, onward]))
    return negate(logic.all_of([works(INLET), ways[INLET].get(OUTLET, NEVER), works(OUTLET)]))
