"""What only the Instances page uses."""
