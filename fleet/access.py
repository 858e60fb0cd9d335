from simcore.access.models import Role
from simcore.access.permissions import Area

FLEET = Area(Role.ENGINEER)
