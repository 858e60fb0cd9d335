"""EVs that buy and sell energy: on the road, alone or as a group, and overnight at a depot."""
