"""Marks notebooks. Only course, steps and what they use need nbgrader; make check does without."""
