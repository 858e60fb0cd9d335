"""NiMH packs, their modules and tests, and the repairs that join them."""
