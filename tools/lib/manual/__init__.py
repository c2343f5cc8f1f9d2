"""The manual's pictures, tables and demonstration."""
