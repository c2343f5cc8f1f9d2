"""What tools/benchmark times."""
