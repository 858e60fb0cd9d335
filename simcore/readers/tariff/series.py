"""Which of a file's areas or rates to read."""

from collections.abc import Sequence

from simcore.base.messages import msg
from simcore.readers.table.account import Account
from simcore.readers.table.names import find_name, listed


def choose_series(names: Sequence[str], account: Account) -> int:
    """A position in `names`. While the question is open it is the first, so that other questions can be found."""
    wanted = account.given("series")
    position = find_name(wanted, names) if wanted else 0 if len(names) == 1 else None
    if position is not None:
        account.use("series", names[position])
    elif wanted:
        text = msg("There is no series “{name}”. The file has {names}. Which one?", name=wanted, names=listed(names))
        account.ask("series", text, names)
    else:
        account.ask("series", msg("The file has several series: {names}. Which one?", names=listed(names)), names)
    return position or 0
