"""The columns of a power log, in English, Portuguese, Spanish and German."""

from simcore.base.messages import msg
from simcore.readers.table.roles import Role
from simcore.readers.table.times import DATE_ROLE, TIME_ROLE
from simcore.readers.table.units import CURRENT, POWER, TIME, VOLTAGE

_POWER = r"power|pwr|pot|potencia|leistung"
_TRACTION = r"traction|tractive|propel|propulsion|motoring|drive|driving|tracao|traccion|propulsao"
_TRACTION += r"|(traktion|antrieb)s?(leistung)?|(zug|fahr)leistung"
_BRAKING = r"brak(e|ing)|retard\w*|regen\w*|frenagem|freio|frenado|freno|brems(e|en|ung|leistung)?|rekuperation\w*"
_BUS = (
    r"dc|cc|bus|dcbus|link|hv|net|total|electric(al)?|elec|batt?|battery|pack|truck|vehicle|avg|average|mean"
    r"|barramento|barra|bateria|liquida|neta|eletrica|electrica|media|caminhao|camion"
    r"|batterie|zwischenkreis|gesamt|netto|elektrische?"
)
_BUS_COMPOUND = r"(batterie|zwischenkreis|gesamt|netto|bus|dc)?"
_LOOK_ALIKES = (
    r"heat\w*|air\w*|hvac|ac|a?c?compressor|aux\w*|fan|blower|pump|cool\w*|light\w*|cab(in)?|hydraulic|steering|lv"
    r"|b?cells?|module|block|max\w*|min|minim\w*|peak|limit\w*|rated|nominal|request\w*|target|set(point)?|available"
    r"|signal|status|state|mode|flag|switch|pedal|factor|reactive|apparent|energy|temp|temperatur\w*|loss(es)?|supply"
    r"|aquec\w*|calef\w*|calent\w*|ar|ventila\w*|bomba|celulas?|celdas?|modulo|pico|fator|energia|estado|modo|sinal"
    r"|\w*heiz\w*|klima\w*|lufter\w*|zell\w*|hilfs\w*|neben\w*|soll\w*|nenn\w*|energie"
)
# Voltage and current must be those of the bus, or their product means nothing.
_OFF_THE_BUS = rf"{_LOOK_ALIKES}|phase|fase|field|campo|motor|starter|12|24|speed|velocidade?|gear"
_NOT_POWER = rf"{_LOOK_ALIKES}|force|effort|torque|speed|pressure|time|current|voltage"

POWER_ROLE = Role(
    "power",
    msg("the power"),
    POWER,
    names=rf"p|{_POWER}|{_BUS_COMPOUND}leistung|motorleistung",
    fitting=_BUS,
    look_alikes=f"{_LOOK_ALIKES}|{_BRAKING}",
    unit_suffices=True,
)
VOLTAGE_ROLE = Role(
    "voltage",
    msg("the voltage"),
    VOLTAGE,
    names=rf"u|voltage|tensao|tension|voltagem|voltaje|{_BUS_COMPOUND}spannung",
    fitting=_BUS,
    look_alikes=_OFF_THE_BUS,
    unit_suffices=True,
)
CURRENT_ROLE = Role(
    "current",
    msg("the current"),
    CURRENT,
    names=rf"i|current|curr?|corrente|corriente|intensidad|{_BUS_COMPOUND}strom(starke)?",
    fitting=_BUS,
    look_alikes=_OFF_THE_BUS,
    unit_suffices=True,
)
TRACTION_ROLE = Role("traction", msg("the traction power"), POWER, _TRACTION, f"p|{_POWER}|{_BUS}", _NOT_POWER)
BRAKING_ROLE = Role(
    "braking", msg("the braking power"), POWER, _BRAKING, f"p|{_POWER}|{_BUS}|dynamic|dinamic[ao]|grid", _NOT_POWER
)
DURATION_ROLE = Role(
    "duration",
    msg("each segment's duration"),
    TIME,
    names=r"duration|dur|dt|duracao|duracion|(zeit|segment)?dauer",
    fitting=r"segmento?|step|trecho|tramo|etapa|abschnitt|phase|fase",
)

SOURCES = ((POWER_ROLE,), (VOLTAGE_ROLE, CURRENT_ROLE), (TRACTION_ROLE, BRAKING_ROLE))
ROLES = (TIME_ROLE, DATE_ROLE, DURATION_ROLE, *(role for source in SOURCES for role in source))
