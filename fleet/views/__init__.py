"""The fleet's pages, by subject."""
