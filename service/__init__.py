"""Wiring: the command line and the HTTP service."""
