"""A solved structure with the lives of its events: the chances of the whole at any time."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from .diagram import Diagram
from .draws import MEANS, Draws
from .lives import Chances, Life
from .model import Part


@dataclass(frozen=True)
class System(Life):
    """`events` are independent of each other, and stand in the order of the diagram's levels."""

    diagram: Diagram
    events: tuple[Part, ...]

    def event_chances(self, times: Floats, draws: Draws = MEANS) -> Floats:
        """An array of (time or draw, event, survival or failure)."""
        cases = np.empty((max(len(times), draws.count), len(self.events), 2))
        for level, event in enumerate(self.events):
            cases[:, level, 0], cases[:, level, 1] = event.life.chances(times, draws)
        return cases

    def chances(self, times: Floats, draws: Draws = MEANS) -> Chances:
        return self.diagram.chances(self.event_chances(times, draws))

    @property
    def is_timed(self) -> bool:
        return any(event.life.is_timed for event in self.events)

    @property
    def is_uncertain(self) -> bool:
        return any(event.life.is_uncertain for event in self.events)
