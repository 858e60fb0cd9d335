"""The workshop's kinds of upload."""
