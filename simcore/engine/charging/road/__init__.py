"""What the road plans share: vehicles, stations, and the cost of one trade between them."""
