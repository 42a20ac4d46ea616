"""From a formula to its decision diagram, by a race between orders of the events."""

import numpy as np

from ...core.errors import RomashkaError
from . import kernels
from .diagram import Diagram
from .limits import NODE_BUDGET
from .logic import ALWAYS, Gate, Logic
from .ordering import Orders
from .program import Program
from .store import BudgetSpentError, Job

# In laps, each of which doubles the work.
_FIRST_HEAT, _LEADERS_HEAD_START = 5, 3


class _Runner:
    def __init__(self, gates: dict[int, Gate], top: int, order: list[int], budget: int) -> None:
        self.order = order
        self.program = program = Program(gates, top, order)
        self.job = Job(
            kernels.execute,
            (program.steps,),
            len(program.steps),
            program.needed,
            len(order),
            budget,
        )
        self.progress: list[float] = []

    def run_to(self, lap: int) -> bool:
        """A lap ends when the store is full, so that equal laps are equal work. True once finished."""
        while len(self.progress) <= lap:
            if self.job.advance():
                return True
            self.progress.append(self.program.progress(self.job.step))
        return False


def build_diagram(logic: Logic, top: int, budget: int = NODE_BUDGET) -> Diagram:
    gates = logic.circuit(top)
    orders = Orders(gates, top) if gates else [[top & ~1] if top > ALWAYS else []]
    runners = []
    # Most systems are done within the first laps of the first order, and the others are then never worked out.
    for order in orders:
        runners.append(_Runner(gates, top, order, budget))
        if winner := _run(runners, runners[-1], _FIRST_HEAT):
            break
    else:
        winner = _race(runners, budget)
    nodes, root = winner.job.extract(winner.program.result)
    inputs = [formula for gate in gates.values() for formula in gate.inputs] or [top]
    monotone = not any(formula & 1 for formula in inputs if formula not in gates)
    return Diagram(nodes, root, np.array([logic.events[event] for event in winner.order], np.int64), monotone)


def _run(runners: list[_Runner], runner: _Runner, lap: int) -> _Runner | None:
    """The runner if it finishes by this lap. One that spends its budget leaves the race."""
    try:
        return runner if runner.run_to(lap) else None
    except BudgetSpentError:
        runners.remove(runner)
        return None


def _race(runners: list[_Runner], budget: int) -> _Runner:
    """All go on, in case the lead misleads, but the one furthest on at equal work is given several times as much."""
    lap = _FIRST_HEAT
    while runners:
        leader = max(runners, key=lambda runner: runner.progress[lap])
        if _run(runners, leader, lap + _LEADERS_HEAD_START):
            return leader
        lap += 1
        for runner in list(runners):
            if _run(runners, runner, lap):
                return runner
    raise RomashkaError(
        f"the decision diagram outgrew its budget of {budget:,} nodes in every order of the events that was tried, "
        "and no approximate answer is given. Raise node_budget (a million nodes take about 50 MB), "
        "or solve independent branches on their own."
    )
