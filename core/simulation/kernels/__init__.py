"""The compiled part of the simulator. `state` explains its words."""
