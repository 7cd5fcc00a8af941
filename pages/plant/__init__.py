"""What only the Plant page uses."""
