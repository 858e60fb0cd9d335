"""Putting a pack's modules in order.

First, group them into the layout's blocks so that the spread, the highest mean capacity of a block less the lowest, is
least. Then, which leaves the spread alone, put the groups of each size with the higher means nearer the pack's centre,
and likewise the stronger modules within each block.
"""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from statistics import fmean

from simcore.engine.nimh.grading import ROUNDING_AH
from simcore.engine.nimh.layouts import Layout

# Counted in steps rather than seconds, so that the same modules always give the same order.
ANNEALING_STEPS = 30_000
SEARCH_STEPS = 40_000

Groups = list[list[int]]  # indices of modules


def arrange(layout: Layout, capacities_ah: Sequence[float]) -> tuple[list[int], bool]:
    """The index of the module for each position, and whether no order can have a smaller spread."""
    ranked = sorted(range(layout.modules), key=lambda index: -capacities_ah[index])
    groups = _dealt(layout.blocks, ranked)
    # Blocks of one leave no choice. For pairs, strongest with weakest gives the lowest top and the highest bottom.
    proven = set(layout.blocks) in ({1}, {2}) or len(layout.blocks) == 1
    if not proven:
        groups, proven = _searched(_annealed(groups, capacities_ah), ranked, capacities_ah)
    return _centred(layout, groups, capacities_ah), proven


def _dealt(sizes: Sequence[int], ranked: Sequence[int]) -> Groups:
    """Dealt like cards, there and back."""
    groups: Groups = [[] for _ in sizes]
    modules = iter(ranked)
    for turn in range(max(sizes)):
        for block in sorted(range(len(sizes)), reverse=turn % 2 == 1):
            if turn < sizes[block]:
                groups[block].append(next(modules))
    return groups


def _means_ah(groups: Groups, capacities_ah: Sequence[float]) -> list[float]:
    return [fmean([capacities_ah[index] for index in group]) for group in groups]


def _annealed(groups: Groups, capacities_ah: Sequence[float]) -> Groups:
    """The most even grouping met while exchanging modules, with ever less patience for a change for the worse."""
    chance, means_ah = random.Random(0), _means_ah(groups, capacities_ah)
    centre_ah = [fmean(capacities_ah)] * len(groups)
    range_ah = max(capacities_ah) - min(capacities_ah)
    places = [(block, slot) for block, group in enumerate(groups) for slot in range(len(group))]
    best, best_ah, cost_ah = [*map(list, groups)], max(means_ah) - min(means_ah), math.inf
    for step in range(ANNEALING_STEPS):
        (one, here), (other, there) = chance.choice(places), chance.choice(places)
        gain_ah = capacities_ah[groups[other][there]] - capacities_ah[groups[one][here]]
        tried_ah = means_ah.copy()
        tried_ah[one] += gain_ah / len(groups[one])
        tried_ah[other] -= gain_ah / len(groups[other])
        spread_ah = max(tried_ah) - min(tried_ah)
        # The spread alone is blind to all but two blocks, so the distance of the others from the mean guides too.
        tried_cost_ah = spread_ah + math.dist(tried_ah, centre_ah)
        temperature_ah = 0.05 * range_ah * 0.02 ** (step / ANNEALING_STEPS)
        if tried_cost_ah <= cost_ah + temperature_ah * chance.expovariate(1):
            groups[one][here], groups[other][there] = groups[other][there], groups[one][here]
            means_ah, cost_ah = tried_ah, tried_cost_ah
            if spread_ah < best_ah - ROUNDING_AH:
                best, best_ah = [*map(list, groups)], spread_ah
    return best


def _searched(best: Groups, ranked: Sequence[int], capacities_ah: Sequence[float]) -> tuple[Groups, bool]:
    """Branch and bound, to better `best`. Also says whether it got through every grouping."""
    means_ah = _means_ah(best, capacities_ah)
    best_ah = max(means_ah) - min(means_ah)

    def steps(left: Sequence[int], sizes: list[int], made: Groups, low_ah: float, high_ah: float) -> Iterator[None]:
        nonlocal best, best_ah
        if not left:
            best, best_ah = made, high_ah - low_ah
            return
        total_ah = sum(capacities_ah[index] for index in left)
        for size in sorted(set(sizes)):
            later = sizes.copy()
            later.remove(size)
            for partners in combinations(left[1:], size - 1):
                yield
                group = [left[0], *partners]
                held_ah = sum(capacities_ah[index] for index in group)
                # The blocks still to come lie on both sides of the mean of what is left.
                rest_ah = (total_ah - held_ah) / (len(left) - size) if later else held_ah / size
                bounds_ah = min(low_ah, held_ah / size, rest_ah), max(high_ah, held_ah / size, rest_ah)
                if bounds_ah[1] - bounds_ah[0] < best_ah - ROUNDING_AH:
                    yield from steps([index for index in left if index not in group], later, [*made, group], *bounds_ah)

    search = steps(ranked, [len(group) for group in best], [], math.inf, -math.inf)
    taken = sum(1 for _ in islice(search, SEARCH_STEPS))
    return best, taken < SEARCH_STEPS or best_ah <= ROUNDING_AH


def _centred(layout: Layout, groups: Groups, capacities_ah: Sequence[float]) -> list[int]:
    def from_centre(*positions: int) -> float:
        return abs(fmean(positions) - (layout.modules + 1) / 2)

    def strength(group: list[int]) -> tuple[float, float]:
        held_ah = [capacities_ah[index] for index in group]
        return round(fmean(held_ah), 9), min(held_ah)

    waiting = sorted(groups, key=strength, reverse=True)
    order: dict[int, int] = {}
    blocks = [layout.positions_of(block) for block in range(1, len(layout.blocks) + 1)]
    for positions in sorted(blocks, key=lambda positions: from_centre(*positions)):
        group = next(group for group in waiting if len(group) == len(positions))
        waiting.remove(group)
        strongest_first = sorted(group, key=lambda index: -capacities_ah[index])
        order |= dict(zip(sorted(positions, key=from_centre), strongest_first, strict=True))
    return [order[position] for position in layout.positions]
