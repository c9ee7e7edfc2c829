"""The usage-control profile's data files."""
