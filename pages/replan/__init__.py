"""What only the Replan page uses."""
