"""Numerics: frozen settings and arrays in, frozen results out. No Django."""
