"""How many cells pay best on a truck's route. `study.size_battery` is the way in."""
