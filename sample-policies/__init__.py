"""Sample policies: a folder a scenario, each with its tests."""
