"""The unit and the currency of prices, from wherever a file writes them."""

import re

from simcore.readers.table.names import fold

DIVISORS = {"kWh": 1.0, "MWh": 1000.0, "cents/kWh": 100.0}

_CODES = "eur|usd|gbp|brl|chf|sek|nok|dkk|pln|czk|huf|ron|bgn|aud|cad|nzd|clp|mxn|zar|inr|jpy|cny"
_SIGNS = {r"€|euros?|eurocents?": "EUR", r"r\$|reais": "BRL", r"£|pence|p ?/ ?kwh": "GBP", r"us\$": "USD"}
_HUNDREDTHS = r"c|cts?|(?:euro)?cents?|centimos?|centavos?|ceur|p|pence|ore|øre|rp|rappen|gr|¢"


def find_price_unit(text: str) -> str | None:
    """One of `DIVISORS`, where the text names the energy that a price is for."""
    if _has("mwh", text):
        return "MWh"
    if _has("kwh", text):
        return "cents/kWh" if _has(_HUNDREDTHS, text) else "kWh"
    return None


def find_currency(text: str) -> str:
    """An ISO code. A bare $ or kr could be any of several, and gives none."""
    if code := _has(_CODES, text):
        return code.upper()
    return next((code for sign, code in _SIGNS.items() if _has(sign, text.replace("€", " € "))), "")


def _has(word: str, text: str) -> str | None:
    spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z]{3})|Per(?=[kKM]W)", " ", text)  # as in SpotPriceEUR
    match = re.search(rf"(?<![a-z])(?:{word})(?![a-z])", fold(spaced))
    return match[0] if match else None
