"""Keeps a submission's code away from the grader and from other students' work."""
