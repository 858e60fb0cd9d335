"""Toyota NiMH packs: the bench test, fault codes and repair advice."""
