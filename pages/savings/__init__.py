"""What only the Savings page uses."""
