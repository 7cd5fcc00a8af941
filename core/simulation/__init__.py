"""Plans lived through on days whose task times vary."""
