"""The cell library."""
