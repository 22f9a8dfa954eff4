"""Hide a tenth of a complete table, fix the weights, and count how often the likely ranks hold the true rank."""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from dor_core import Study, analyze
from dor_core.arrays import Flags

HIDDEN, TRIALS = 0.1, 10
LEAST_HELD, WIDEST = 0.9, 40
Pattern = Callable[[pd.DataFrame, np.random.Generator], Flags]


def with_equal_weights(table: pd.DataFrame, **settings: object) -> Study:
    names = [str(name) for name in table.columns]
    columns = table.set_axis(names, axis=1).astype(object).where(table.notna().to_numpy(), None).to_dict("list")
    return Study.from_dict(
        {
            "data": {"alternatives": [str(unit) for unit in table.index], "columns": columns},
            "criteria": {"name": "All", "children": [{"name": name} for name in names]},
            "preferences": [
                {"method": "importance", "criterion": "All", "at_most": dict.fromkeys(names, 1 / len(names))}
            ],
            "fill": {"method": "median"},
            **settings,
        }
    )


def at_random(table: pd.DataFrame, random: np.random.Generator) -> Flags:
    return random.random(table.shape) < HIDDEN


def in_blocks(table: pd.DataFrame, random: np.random.Generator) -> Flags:
    """Some units lack a whole run of neighbouring indicators, as when a survey skips a country."""
    starts = random.integers(3, size=(len(table), 1))
    thirds = 3 * np.arange(table.shape[1]) // table.shape[1]
    return (thirds == starts) & (random.random((len(table), 1)) < 3 * HIDDEN)


def where_low(table: pd.DataFrame, random: np.random.Generator) -> Flags:
    """The lower a value, the likelier it is missing. No method can see that in the table."""
    return random.random(table.shape) < 2 * HIDDEN * (1 - table.rank(pct=True).to_numpy())


PATTERNS = {"At random": at_random, "In blocks": in_blocks, "Where low": where_low}


def trial(table: pd.DataFrame, seed: int, hide: Pattern = at_random, **settings: object) -> pd.DataFrame:
    """By unit with gaps: whether its true rank is `held`, how far the rank is `off_by`, and the range's `width`."""
    truth = analyze(with_equal_weights(table, **settings | {"samples": 1})).overall.barycenter_rank
    hidden = hide(table, np.random.default_rng(seed))
    ranking = analyze(with_equal_weights(table.mask(hidden), seed=seed, **settings)).overall.ranking.loc[truth.index]
    found = {
        "held": truth.between(ranking["rank_from"], ranking["rank_to"]),
        "off_by": (truth - ranking["rank"]).abs(),
        "width": ranking["rank_to"] - ranking["rank_from"] + 1,
    }
    return pd.DataFrame(found)[hidden.any(axis=1)]


def run(eu: Path) -> None:
    """The table has the units' names in its first column and indicators in the others."""
    table = pd.read_csv(eu, index_col=0)
    print(f"{len(table)} units, {table.shape[1]} indicators, {TRIALS} trials. Means over the units with gaps:")
    cases = [("At random, median fill", at_random, False)]
    for title, hide, doubt in cases + [(f"{title}, drawn", hide, True) for title, hide in PATTERNS.items()]:
        began = time.process_time()
        trials = [trial(table, seed, hide, data_doubt=doubt).mean() for seed in range(TRIALS)]
        seconds, found = (time.process_time() - began) / TRIALS, pd.DataFrame(trials)
        print(
            f"{title}: held {found.held.mean():.1%} (least {found.held.min():.1%}), {found.width.mean():.1f} ranks "
            f"wide (most {found.width.max():.1f}), rank off by {found.off_by.mean():.1f}, {seconds:.2f} s of CPU"
        )
        if doubt and hide is at_random and (found.held.mean() < LEAST_HELD or found.width.mean() > WIDEST):
            raise SystemExit(f"The ranges should hold {LEAST_HELD:.0%}, and be at most {WIDEST} ranks wide.")
