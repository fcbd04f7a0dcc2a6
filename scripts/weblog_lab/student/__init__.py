"""A student's folder. make submit and make update use this on a Python without packages."""
