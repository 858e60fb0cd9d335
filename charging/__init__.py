"""EVs, stations, depots and tariffs, and the plans for buying and selling energy."""
