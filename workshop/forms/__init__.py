"""The workshop's forms, by subject."""
