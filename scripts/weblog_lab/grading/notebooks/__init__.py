"""A notebook's exercises and their points, as an instructor writes them."""
