"""Authoring: checks, policy tests and conversion."""
