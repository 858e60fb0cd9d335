"""The workshop's pages, by subject."""
