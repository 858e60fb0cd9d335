"""Mines, trucks, their power profiles, and the studies that size their batteries."""
