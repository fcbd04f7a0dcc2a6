"""Grading, with a package for each job."""
