from simcore.access.models import Role
from simcore.access.permissions import Area

CHARGING = Area(Role.ENGINEER)
