"""From a checked case to the model that the engine solves."""

from collections.abc import Mapping

from ...core.errors import RomashkaError, located, suggest
from ...inputs.case.document import Document
from ...inputs.units import parse_quantity, split_quantity
from ...reliability.systems.model import CommonCause, Group, Model, find_top
from ...reliability.systems.network import Link, check_links
from ...reliability.systems.open_psa import Definitions, read_open_psa
from .case import BlocksCase, BlockTable, GateTable, SystemCase, TreeCase
from .lives import LifeReader, Member, resolve_like

# Capacities become whole numbers of these shares of the demand. The slack forgives the rounding of units.
_SHARES_OF_DEMAND = 10**12
_SLACK = 1000


def blocks_model(case: BlocksCase, lives: LifeReader) -> Model:
    parts = lives.parts(case.parts, "parts")
    groups = {}
    for name, table in case.blocks.items():
        with located(f"blocks.{name}"):
            groups[name] = _block(table, case)
    top = find_top(groups, "system") if case.system is None else case.system
    return Model(top, parts, groups, common_causes=_common_causes(case, case.parts))


def tree_model(case: TreeCase, document: Document, lives: LifeReader, mission_time: float) -> Model:
    found = read_open_psa(document.path(case.file), mission_time) if case.file else Definitions()
    groups = {}
    for name, table in case.gates.items():
        with located(f"gates.{name}"):
            groups[name] = _gate(table)
    own = {*groups, *case.events, *case.houses}
    for name, cause in found.common_causes.items():
        for member in own.intersection(cause.members):
            raise RomashkaError(f"'{member}' is in the common-cause group '{name}' of the XML file; change it there.")
    # Replacing a gate sets its inputs free, so the top is looked for among both versions.
    both = found.groups | {name: _joined(group, found.groups.get(name)) for name, group in groups.items()}
    top = find_top(both, "top") if case.top is None else case.top
    return Model(
        top,
        {name: part for name, part in found.parts.items() if name not in own} | lives.parts(case.events, "events"),
        {name: group for name, group in found.groups.items() if name not in own} | groups,
        {name: state for name, state in found.houses.items() if name not in own} | case.houses,
        found.common_causes | _common_causes(case, case.events),
    )


def _joined(group: Group, replaced: Group | None) -> Group:
    return Group(group.kind, group.members + replaced.members) if replaced else group


def _gate(table: GateTable) -> Group:
    if table.of is not None:
        if table.at_least is None:
            raise RomashkaError("say with at_least how many of these must occur.")
        return Group("at-least", table.of, table.at_least)
    if table.opposite is not None:
        return Group("not", (table.opposite,) if isinstance(table.opposite, str) else table.opposite)
    if table.xor is not None:
        return Group("xor", table.xor)
    return Group("and", table.every) if table.every is not None else Group("or", table.either or ())


def _block(table: BlockTable, case: BlocksCase) -> Group:
    if table.network is not None:
        links = tuple(Link(link.start, link.to, link.through, link.both_ways) for link in table.network)
        check_links(links)
        junctions = [end for link in links for end in (link.start, link.end) if end in case.parts or end in case.blocks]
        members = dict.fromkeys([*(link.through for link in links if link.through is not None), *junctions])
        return Group("network", tuple(members), links=links)
    if table.standby is not None:
        if isinstance(table.needs, str):
            raise RomashkaError("in a standby block, needs is the number of members that run, without quotes.")
        start = 1.0 if table.start_probability is None else table.start_probability
        return Group("standby", table.standby, 1 if table.needs is None else table.needs, start_probability=start)
    if table.of is not None:
        if table.needs is None:
            raise RomashkaError('say with needs how many of these must work, or what capacity, such as "32 MW".')
        return (
            _by_capacity(table.of, table.needs, case)
            if isinstance(table.needs, str)
            else Group("needs", table.of, table.needs)
        )
    return Group("series", table.series) if table.series is not None else Group("parallel", table.parallel or ())


def _by_capacity(members: tuple[str, ...], demand: str, case: BlocksCase) -> Group:
    number, unit = split_quantity(demand)
    if not unit or number <= 0:
        raise RomashkaError('needs is a whole number without quotes, or a positive capacity with its unit, as "32 MW".')
    weights, capacities = [], []
    for member in members:
        if member not in case.parts and member not in case.blocks:
            # The model refuses the name, with the choices.
            return Group("needs", members)
        capacity = (resolve_like(member, case.parts)[1] if member in case.parts else case.blocks[member]).capacity
        with located(f"the capacity of '{member}'"):
            if capacity is None:
                raise RomashkaError(f'it is missing; add one such as capacity = "{demand}".')
            share = parse_quantity(capacity, unit) / parse_quantity(demand, unit)
            if not share * _SHARES_OF_DEMAND >= 1:
                raise RomashkaError("it must be above zero.")
        capacities.append(capacity)
        weights.append(round(min(share, 1.0) * _SHARES_OF_DEMAND))
    if members and sum(weights) < _SHARES_OF_DEMAND - _SLACK:
        raise RomashkaError(
            f"all its members together give less than the {demand} that it needs; check the capacities."
        )
    return Group(
        "needs", members, _SHARES_OF_DEMAND - _SLACK, tuple(weights), demand=demand, capacities=tuple(capacities)
    )


def _common_causes(case: SystemCase, tables: Mapping[str, Member]) -> dict[str, CommonCause]:
    for name, cause in case.common_causes.items():
        with located(f"common_causes.{name}"):
            descriptions = []
            for member in cause.of:
                if member not in tables:
                    raise RomashkaError(f"'{member}' is no part or basic event of this file. {suggest(member, tables)}")
                descriptions.append({key: value for key, value in resolve_like(member, tables)[1] if key != "capacity"})
                if descriptions[-1] != descriptions[0]:
                    raise RomashkaError(
                        f"the beta-factor model needs equal members, and '{member}' differs from '{cause.of[0]}'. "
                        "Make it `like` that one, or enter the cause as a part or event of its own."
                    )
    return {name: CommonCause(cause.of, cause.beta) for name, cause in case.common_causes.items()}
