"""What tools/experiments measures."""
