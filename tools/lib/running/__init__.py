"""Runs the built plugin, and makes its inputs."""
