"""What the apps share. Importing this package loads neither Django nor the numerics."""

__version__ = "0.1.0"
