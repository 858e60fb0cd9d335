"""The fleet's API routes."""
