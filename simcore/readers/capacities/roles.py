"""The columns of a sheet of capacities, in English, Portuguese, Spanish and German."""

from simcore.base.messages import msg
from simcore.readers.capacities.settings import RESISTANCE, capacity_units
from simcore.readers.table.roles import Role
from simcore.readers.table.units import CURRENT, TIME, VOLTAGE, Quantity

# The best kind of name comes first, for a sheet that has several.
NAMES = (
    r"mod|modules?|modulos?|modul(nummer|name|nr)?",
    r"label|etiqueta|etikett|serial|serie|sn|seriennummer",
    r"name|nome|nombre|bezeichnung|id|identifica\w+",
    r"pos|position|posicao|posicion|slot|platz",
    r"cell|celula|celda|zelle|battery|bateria|batterie|akku|blade",
    r"no|n|nr|num|number|numero|nummer",
)
CYCLE = r"c|cyc|cycle|ciclo|zyklus|test|teste|prueba|ensaio|ensayo|messung|run|pass|durchgang|durchlauf|d|dis|dchg"
BEFORE = r"before|initial|first|antes|inicial|vorher|vor|anfang"
AFTER = r"after|final|last|depois|apos|despues|nachher|nach|ende"
DISCHARGE = r"discharged?|descarga|descarregad[ao]|entladung|entladen"
_OF_A_MODULE = rf"{NAMES[0]}|{DISCHARGE}|medid[ao]|gemessene?r?|tested"
_MEAN = r"mean|avg|average|medi[ao]|promedio|mittel\w*|mittlerer?"
_CHARGE = r"charged?|charging|chg|carga|carregad[ao]|ladung|geladen|lade\w+"

MODULE_ROLE = Role(
    "module",
    msg("the module's name"),
    Quantity(()),
    names="|".join(NAMES),
    look_alikes=r"type|tipo|typ|model|modelo|cycles?|ciclos?|zyklus|zyklen|customer|cliente|kunde|technician|pack",
)
CAPACITY_ROLE = Role(
    "capacity",
    msg("the capacity"),
    capacity_units(),
    names=r"cap|capacity|capacidade?|(entlade|rest|ist)?kapazita?e?t|kap|soh",
    fitting=rf"{_OF_A_MODULE}|{CYCLE}|{BEFORE}|{AFTER}|remaining|restante|residual|result\w*|health|\d+",
    look_alikes=rf"{_CHARGE}|{_MEAN}|nominal|rated|design|nenn\w*|soll\w*|soc|gain|ganho|loss|perda|diff\w*|delta"
    r"|change|efficiency|eficiencia",
    unit_suffices=True,
)
CURRENT_ROLE = Role(
    "current",
    msg("the mean current"),
    CURRENT,
    names=r"i|current|corrente|corriente|intensidad|(entlade)?strom(starke)?",
    fitting=f"{_OF_A_MODULE}|{_MEAN}",
    look_alikes=rf"{_CHARGE}|max\w*|peak|pico",
    unit_suffices=True,
)
DURATION_ROLE = Role(
    "duration",
    msg("the discharge time"),
    TIME,
    names=r"t|time|runtime|duration|tempo|duracao|tiempo|duracion|(entlade|lauf)?(zeit|dauer)",
    fitting=f"{_OF_A_MODULE}|{CYCLE}",
    look_alikes=rf"{_CHARGE}|date|data|fecha|datum|start|inicio|beginn|rest|repouso|reposo",
    unit_suffices=True,
)
VOLTAGE_ROLE = Role(
    "voltage",
    msg("the rest voltage"),
    VOLTAGE,
    names=r"u|ocv|voc|voltage|tensao|tension|voltagem|voltaje|(ruhe|leerlauf)?spannung",
    fitting=rf"{NAMES[0]}|rest|resting|open|circuit|repouso|reposo|vazio|vacio|circuito|aberto|abierto",
    unit_suffices=True,
)
RESISTANCE_ROLE = Role(
    "resistance",
    msg("the resistance"),
    RESISTANCE,
    names=r"r|ri|ir|dcir|esr|resistance|resistencia|(innen)?widerstand",
    fitting=rf"{NAMES[0]}|int|internal|interna|dc|ac",
    unit_suffices=True,
)
# Only to find the header by, where the results are headed “Cycle 1”, “Cycle 2”.
_CYCLE_ROLE = Role("first_cycle", msg("the capacity"), capacity_units(), names=r"cycle|ciclo|zyklus")
ROLES = (MODULE_ROLE, CAPACITY_ROLE, _CYCLE_ROLE, CURRENT_ROLE, DURATION_ROLE, VOLTAGE_ROLE, RESISTANCE_ROLE)
