"""Turns the outputs of the report notebook into a page, JSON and CSV files."""
