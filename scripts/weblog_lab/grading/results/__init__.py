"""What the instructor and the students read after grading."""
