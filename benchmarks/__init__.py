"""Benchmarks and the conformance table. Not part of the installed package."""
