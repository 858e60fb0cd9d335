"""The charging pages, by subject."""
