"""What only the Schedule page uses."""
