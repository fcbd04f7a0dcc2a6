"""Whose work a download holds, and how scores go back to where it came from."""
