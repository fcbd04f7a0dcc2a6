"""Runs a student's notebooks, and judges each check."""
