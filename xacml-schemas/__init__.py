"""XML schemas of the formats that the engine reads."""
