"""The sentences that pages, reports and commands make from the values of `core.analysis`."""
