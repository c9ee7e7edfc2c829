"""Readings from a board on a serial port, and a simulated board."""
