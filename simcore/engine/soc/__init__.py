"""State of charge from a log of current and voltage, and the decisions taken from it."""
