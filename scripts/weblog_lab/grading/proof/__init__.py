"""Proves that an instructor's notebooks can be solved, and that no secret goes out with them."""
