"""Compare DOR's preparation and formula with COINr's on the ASEM data.

The folder holds COINr's ASEM_iData.csv and ASEM_iMeta.csv, and its output after each step as
ASEM_COINr6_{Denominated,Imputed,Treated,Normalised,scores}.csv.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from dor_core import Study
from dor_core.formula import formula_index
from dor_core.preparation import prepare, set_indicators, study_from_table, treat_outliers
from dor_core.preparation.prepared import measured
from dor_core.reading import read_metadata, read_table

# COINr's copy of the data has ten significant digits, and its scores are printed to two decimals.
SAME, SAME_INDEX = 1e-6, 0.00501


def largest_difference(ours: pd.DataFrame, theirs: pd.DataFrame) -> float:
    """As a share of the indicator's largest value. Infinite if the gaps lie in different places."""
    if (ours.isna().to_numpy() != theirs.isna().to_numpy()).any():
        return np.inf
    return float((np.abs(ours.to_numpy() - theirs) / theirs.abs().max()).max(axis=None))


def with_values(study: Study, values: pd.DataFrame) -> Study:
    undivided = set_indicators(study, list(values), denominator=None)
    return undivided.replace(data=study.data.replace(columns=values.to_dict("list")), dropped=())


def run(files: Path) -> None:
    study = study_from_table(read_table(files / "ASEM_iData.csv"), read_metadata(files / "ASEM_iMeta.csv")).study
    study = study.replace(fill={"method": "group_mean", "group": "EurAsia_group"}, normalization="min_max")
    names = [leaf.name for leaf in study.criteria.leaves]

    def coinr(step: str) -> pd.DataFrame:
        return pd.read_csv(files / f"ASEM_COINr6_{step}.csv", index_col=0).loc[list(study.data.codes or ())]

    imputed, treated, published = coinr("Imputed")[names], coinr("Treated")[names], coinr("scores")
    normalised = 100 * prepare(with_values(study, treated)).values
    ours = prepare(treat_outliers(study))
    our_treated = pd.DataFrame({name: ours.scales[name].treat(ours.raw[name].to_numpy()) for name in names})
    differences = {
        "Denominated": largest_difference(measured(study), coinr("Denominated")[names]),
        "Imputed": largest_difference(prepare(study).raw, imputed),
        "Treated, by our rule": largest_difference(our_treated, treated),
        "Normalised, from COINr's treated table": largest_difference(normalised, coinr("Normalised")[names]),
    }
    for step, difference in differences.items():
        print(f"{step}: largest relative difference {difference:.1e}")
    by_us = {leaf.name for leaf in ours.study.criteria.leaves if leaf.winsorize or leaf.log}
    by_coinr = set(imputed.columns[(imputed != treated).any()])
    print(f"Indicators treated: {len(by_us)} by us, {len(by_coinr)} by COINr, {len(by_us & by_coinr)} by both")
    index = formula_index(ours.study.replace(formula={}))
    codes = pd.read_csv(files / "ASEM_iMeta.csv", index_col="iName")["iCode"][index.values.columns]
    off = np.abs(100 * index.values.to_numpy() - published[codes].to_numpy()).max()
    same_ranks = int((index.ranks[study.criteria.name].to_numpy() == published["Rank"].to_numpy()).sum())
    print(f"{index.values.size} scores from the raw tables, on a scale to 100: largest difference {off:.4f}")
    print(f"{same_ranks} of {len(published)} countries have the same rank")
    if not (max(differences.values()) < SAME and off < SAME_INDEX and same_ranks == len(published)):
        raise SystemExit("A step differs from COINr's.")
