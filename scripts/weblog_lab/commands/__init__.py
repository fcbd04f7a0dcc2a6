"""A module for each make target."""
