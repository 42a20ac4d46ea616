"""From a model to systems that can be evaluated: names become formulas over independent events."""

from dataclasses import replace

from ...core.errors import RomashkaError, located
from .build import build_diagram
from .limits import NODE_BUDGET
from .logic import Logic, negate
from .model import Group, Model, Part
from .network import network_failure
from .standby import ColdStandby
from .system import System


class Solver:
    """Holds, for the top of a model and every name under it, the formula "it has failed"."""

    def __init__(self, model: Model, budget: int = NODE_BUDGET) -> None:
        self._model, self._budget = model, budget
        self._logic = Logic()
        self._events: list[Part] = []
        self._failures = {name: int(state) for name, state in model.houses.items()}
        self._used = set(model.under(model.top))
        self._add_parts()
        for name in model.members_first():
            if name in self._used:
                with located(f"'{name}'"):
                    self._failures[name] = self._group_failure(name, model.groups[name])

    def system(self, name: str, budget: int | None = None) -> System:
        diagram = build_diagram(self._logic, self._failures[name], budget or self._budget)
        return System(diagram, tuple(self._events[event] for event in diagram.events))

    def _event(self, part: Part) -> int:
        self._events.append(part)
        return self._logic.new_event()

    def _add_parts(self) -> None:
        parts = self._model.parts
        for name, cause in self._model.common_causes.items():
            part = parts[cause.members[0]]
            common = self._event(Part(name, part.life.share(cause.beta), part.repair_time))
            for member in cause.members:
                alone = self._event(replace(parts[member], life=parts[member].life.share(1 - cause.beta)))
                self._failures[member] = self._logic.any_of([alone, common])
        for name, part in parts.items():
            if name not in self._failures:
                self._failures[name] = self._event(part)

    def _group_failure(self, name: str, group: Group) -> int:
        logic, failures = self._logic, [self._failures[member] for member in group.members]
        match group.kind:
            case "series" | "or":
                return logic.any_of(failures)
            case "parallel" | "and":
                return logic.all_of(failures)
            case "not" | "nor" | "nand":
                return negate(logic.all_of(failures) if group.kind == "nand" else logic.any_of(failures))
            case "xor":
                return logic.odd_of(failures)
            case "at-least":
                return logic.at_least(group.need, failures)
            case "needs":
                return negate(logic.at_least(group.need, [negate(failure) for failure in failures], group.weights))
            case "network":
                return network_failure(logic, group.links, dict(zip(group.members, failures, strict=True)))
            case "standby":
                self._check_apart(name, group)
                members = tuple(self.system(member) for member in group.members)
                return self._event(Part(name, ColdStandby(members, group.need, group.start_probability)))

    def _check_apart(self, name: str, group: Group) -> None:
        """The lives of a standby's members add up only if each is independent of all else."""
        model = self._model
        owners = {inside: member for member in group.members for inside in model.under(member)}
        shared = [member for member in group.members if owners[member] != member] + [
            member
            for user, holder in model.groups.items()
            if user in self._used and user != name
            for member in holder.members
            if owners.get(member) != owners.get(user)
        ]
        if shared:
            raise RomashkaError(
                f"'{shared[0]}' is shared between a member of this cold standby and something else, so it would "
                "have to wait and to run at once. If all the members need it, put it in series with the standby "
                "block; otherwise use parallel, which gives a lower, safe figure."
            )
        caused = {member for cause in model.common_causes.values() for member in cause.members}
        for inside in owners:
            if inside in caused:
                raise RomashkaError(
                    f"'{inside}' waits in this cold standby and is under a common cause. "
                    "Make the cause a part of its own, in series with the standby block."
                )
            if inside in model.groups and model.groups[inside].kind == "standby":
                raise RomashkaError(f"it holds another cold standby, '{inside}'. List all the spares in one block.")
