"""Where instances come from, other than files."""
