"""Requests and responses in the JSON profile."""
