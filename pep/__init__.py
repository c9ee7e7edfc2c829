"""Enforcement: the side of an application that asks for decisions and obeys them."""
