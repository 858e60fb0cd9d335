"""The workshop's API routes."""
