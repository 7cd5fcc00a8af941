"""The peers. Each runs in a process of its own, and none imports `core`."""
