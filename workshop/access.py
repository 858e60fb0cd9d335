from simcore.access.models import Role
from simcore.access.permissions import Area

WORKSHOP = Area(Role.TECHNICIAN)
CATALOGUE = Area(readers=(Role.TECHNICIAN,))  # layouts, codes and thresholds, which only an administrator changes
