"""Small random systems, and their answers from a list of every state, in exact fractions."""

from fractions import Fraction
from itertools import combinations
from math import prod

from hypothesis import strategies as st

PROBABILITIES = st.sampled_from([0.0, 1e-9, 1e-4, 0.03, 0.2, 0.5, 0.77, 0.999999, 1.0])


def _members(draw, names, most=4):
    """The newest name, so that the top holds everything, and some others."""
    others = draw(st.lists(st.sampled_from(names), max_size=most - 1, min_size=1, unique=True))
    return list(dict.fromkeys([*others, names[-1]]))


@st.composite
def trees(draw, kinds=("and", "or", "of")):
    events = {f"e{n}": {"probability": draw(PROBABILITIES)} for n in range(draw(st.integers(2, 7)))}
    names, gates = list(events), {}
    for number in range(draw(st.integers(1, 7))):
        kind = draw(st.sampled_from(kinds))
        members = names[-1:] if kind == "not" else _members(draw, names)
        least = {"at_least": draw(st.integers(1, len(members)))} if kind == "of" else {}
        gates[f"g{number}"] = {kind: members, **least}
        names.append(f"g{number}")
    return {"top": names[-1], "gates": gates, "events": events, "sets_listed": 200}


@st.composite
def diagrams(draw):
    parts = {f"p{n}": {"failure_probability": draw(PROBABILITIES)} for n in range(draw(st.integers(2, 7)))}
    names, blocks = list(parts), {}
    for number in range(draw(st.integers(1, 4))):
        kind, members = (
            draw(st.sampled_from(["series", "parallel", "count", "capacity", "network"])),
            _members(draw, names),
        )
        if kind == "count":
            block = {"of": members, "needs": draw(st.integers(1, len(members)))}
        elif kind == "capacity":
            tables = [(parts | blocks)[name] for name in members]
            total = sum(_megawatts(table.setdefault("capacity", f"{draw(st.integers(1, 5))} MW")) for table in tables)
            block = {"of": members, "needs": f"{draw(st.integers(1, total))} MW"}
        else:
            block = {kind: _links(draw, names) if kind == "network" else members}
        blocks[f"b{number}"] = block
        names.append(f"b{number}")
    return {"system": names[-1], "blocks": blocks, "parts": parts, "sets_listed": 200}


def _links(draw, names):
    junctions = ["in", "j1", draw(st.sampled_from(["j2", names[0]])), "j3", "out"]
    ends = list(zip(junctions, junctions[1:], strict=False))  # noqa: RUF007
    ends += draw(st.lists(st.permutations(junctions).map(lambda order: order[:2]), max_size=5))
    return [
        {"from": start, "to": end, "through": draw(st.sampled_from(names)), "both_ways": draw(st.booleans())}
        for start, end in ends
    ]


def _megawatts(text):
    return int(text.split()[0])


def occurs(case, name, failed):
    if name in case["events"]:
        return name in failed
    gate = case["gates"][name]
    kind = next(iter(gate))
    count = sum(occurs(case, member, failed) for member in gate[kind])
    rules = {"and": count == len(gate[kind]), "or": count > 0, "not": count == 0, "xor": count % 2 == 1}
    return count >= gate["at_least"] if kind == "of" else rules[kind]


def works(case, name, failed):
    if name not in case["blocks"]:
        return name not in failed
    block = case["blocks"][name]
    if "network" in block:
        links = [link for link in block["network"] if works(case, link["through"], failed)]
        steps = [(link["from"], link["to"]) for link in links]
        steps += [(link["to"], link["from"]) for link in links if link["both_ways"]]
        reached = {"in"}
        for _ in steps:
            reached |= {end for start, end in steps if start in reached and end not in failed}
        return "out" in reached
    members = block.get("series") or block.get("parallel") or block["of"]
    sound = [member for member in members if works(case, member, failed)]
    need = block.get("needs", len(members) if "series" in block else 1)
    if isinstance(need, str):
        return sum(_megawatts((case["parts"] | case["blocks"])[m]["capacity"]) for m in sound) >= _megawatts(need)
    return len(sound) >= need


class Truth:
    """`fails` says whether the system is down when a given set of events has occurred."""

    def __init__(self, probabilities, fails):
        self.chances = {name: Fraction(repr(value)) for name, value in probabilities.items()}
        names = list(probabilities)
        states = [frozenset(state) for size in range(len(names) + 1) for state in combinations(names, size)]
        self.down = {state for state in states if fails(state)}
        self.up = set(states) - self.down

    def probability(self, **known):
        chances = self.chances | known
        return sum(prod(p if name in state else 1 - p for name, p in chances.items()) for state in self.down)

    def cuts(self):
        return _minimal(self.down)

    def paths(self):
        return _minimal({frozenset(self.chances) - state for state in self.up})


def _minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}
