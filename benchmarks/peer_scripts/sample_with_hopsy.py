"""Runs in hopsy's own environment: samples a polytope, and rates its chains and ours by the same ArviZ estimate."""

import json
import sys
from time import process_time

import arviz
import hopsy
import numpy as np
from scipy.optimize import linprog

given = np.load(sys.argv[1])
dimension = given["rows"].shape[1]


def worst_effective_size(chains: np.ndarray) -> float:
    variables = chains @ given["directions"].T
    return float(arviz.ess(arviz.convert_to_dataset(variables), method="mean")["x"].min())


def without_implied(rows: np.ndarray, offsets: np.ndarray) -> hopsy.Problem:
    """hopsy's own way to drop the walls that others imply fails on these sets."""
    kept = np.ones(len(rows), dtype=bool)
    for wall in range(len(rows)):
        kept[wall] = False
        lowest = linprog(rows[wall], -rows[kept], offsets[kept], bounds=(None, None))
        kept[wall] = not lowest.success or lowest.fun + offsets[wall] < -1e-9
    return hopsy.Problem(-rows[kept], offsets[kept])


problem = hopsy.round(without_implied(given["rows"].round(10), given["offsets"]), simplify=False)
centre, rates = hopsy.compute_chebyshev_center(problem), {}
for proposal, thinnings in (
    (hopsy.UniformCoordinateHitAndRunProposal, (dimension, 4 * dimension, dimension**2 // 2)),
    (hopsy.UniformHitAndRunProposal, (4 * dimension, dimension**2 // 2)),
    (hopsy.BilliardWalkProposal, (1, 3, 8)),
):
    billiard = proposal is hopsy.BilliardWalkProposal
    for thinning in thinnings:
        for step in (3, 8, 20, 50) if billiard else (None,):
            chains = [hopsy.MarkovChain(problem, proposal, starting_point=centre) for _ in range(2)]
            for chain in chains if billiard else ():
                chain.proposal.stepsize = step
            generators = [hopsy.RandomNumberGenerator(seed) for seed in range(2)]
            hopsy.sample(chains, generators, 100, thinning)
            start = process_time()
            _, draws = hopsy.sample(chains, generators, 3_000, thinning)
            seconds = process_time() - start
            name = f"{proposal.__name__}, thinning {thinning}" + f", step {step}" * billiard
            rates[name] = worst_effective_size(draws) / seconds
print(json.dumps({"rates": rates, "ours": [worst_effective_size(chains) for chains in given["runs"]]}))
