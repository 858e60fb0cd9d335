from charging.models.plans import Plan, Roster
from charging.models.sites import Depot, Station
from charging.models.tariffs import Price, PriceImport, Tariff
from charging.models.vehicles import EvModel, Vehicle

__all__ = ["Depot", "EvModel", "Plan", "Price", "PriceImport", "Roster", "Station", "Tariff", "Vehicle"]
