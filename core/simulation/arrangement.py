"""How a crew without lists is set up: a pool with turns for its rests, or zones."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.simulation.initial_state import set_turns
from core.simulation.kernels.state import SimulationState
from core.simulation.simulator import Simulator
from core.simulation.zones import Zones


@dataclass(frozen=True)
class Arrangement:
    crew: Sequence[int]
    """Those who take tasks, by their numbers in the roster."""
    rota: Sequence[float] | None = None
    zones: Zones | None = None

    def new_state(self, simulator: Simulator) -> SimulationState:
        state = simulator.new_state(self.crew, self.zones.table(simulator) if self.zones else None)
        if self.rota:
            set_turns(state, self.rota)
        return state
