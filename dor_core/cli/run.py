"""`dor run`: analyse a study."""

import argparse
import json
import sys
from typing import get_args

import pandas as pd

from dor_core.analysis import Analysis, NodeAnalysis, analyze
from dor_core.analysis.export import bound_notices, to_result
from dor_core.analysis.export_years import with_years_and_groups
from dor_core.cli import years
from dor_core.cli.terminal import (
    add_person_argument,
    add_sampling_arguments,
    add_study_argument,
    open_study,
    progress_bar,
    warn,
)
from dor_core.errors import DorError
from dor_core.findings import panel
from dor_core.findings.panel.export import panel_result
from dor_core.formula import FormulaIndex, formula_index
from dor_core.formula.export import with_formula
from dor_core.schema import printable
from dor_core.study.settings import Inference


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_study_argument(parser)
    parser.add_argument("--json", action="store_true", help="print every result as JSON")
    add_sampling_arguments(parser)
    add_person_argument(parser)
    parser.add_argument(
        "--inference",
        choices=get_args(Inference),
        help="read the judgements as exactly right, or as estimates (default: as the study says)",
    )
    parser.add_argument("--extreme-ranks", action="store_true", help="also find each exact best and worst rank")
    parser.add_argument("--seconds", type=float, default=10, help="time for each extreme rank (default: 10)")
    parser.add_argument("--unit", action="append", default=[], help="compare only these units; give it once for each")
    years.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    if not 0 < args.seconds < float("inf"):
        raise DorError("--seconds must be a number above zero.")
    seconds = args.seconds if args.extreme_ranks else None
    with progress_bar():
        study = years.in_view(open_study(args.study, args.person), args.period)
        study = study.replace(inference=args.inference) if args.inference else study
        analysis = analyze(study, samples=args.samples, seed=args.seed)
        if args.json:
            result = to_result(analysis, extreme_seconds=seconds, units=args.unit) | panel_result(analysis)
            result = with_formula(result, analysis.study, analysis.prepared)
            result = with_years_and_groups(result, analysis, args.since, args.by)
            text = json.dumps(result, ensure_ascii=False, allow_nan=False)
            warnings = [warning["message"] for warning in result["warnings"]]
        else:
            text, warnings = _readable(analysis, seconds, args.unit, args.since, args.by)
    print(text)
    for note in analysis.study.data.notes:
        print(f"Data: {note}", file=sys.stderr)
    warn(warnings)


def _readable(
    analysis: Analysis, seconds: float | None, units: list[str], since: str | None, by: str | None
) -> tuple[str, list[str]]:
    study, convergence = analysis.study, analysis.convergence
    parts, notices = [printable(study.title)] if study.title else [], list(analysis.warnings)
    year = f", {study.period_in_view}" if study.period_in_view else ""
    for name, node in analysis.items():
        chosen = node.among(units) if units else node
        extremes = None if seconds is None else chosen.extreme_ranks(seconds=seconds)
        notices += [] if extremes is None else bound_notices(name, extremes)
        parts.append(
            f"{printable(study.criteria.find(name).title + year)}\n{_table(chosen, extremes, printable(study.noun[0]))}"
        )
        parts += years.readable(analysis, name, since, by)
    if analysis.panel:
        lines = [panel.who_counts(analysis), *(finding.text for finding in panel.summary(analysis))]
        parts.append("\n".join(map(printable, lines)))
    if study.formula:
        index = formula_index(study, analysis.prepared)
        parts.append(_by_formula(analysis, index, units))
        notices += index.warnings
    parts.append(
        "Likely ranks hold under at least 95% of the weightings that fit the judgements.\n"
        f"Fit error {analysis.fit.error:.4g}, tolerance {analysis.fit.tolerance:g}. {convergence.samples:,} draws with "
        f"seed {study.seed}; a share has a standard error of at most {convergence.monte_carlo_error:.1%}."
    )
    return "\n\n".join(parts), [notice.message for notice in notices]


def _by_formula(analysis: Analysis, index: FormulaIndex, units: list[str]) -> str:
    root, likely = analysis.overall.name, analysis.overall.ranking
    ranks = index.ranks[root].dropna().sort_values(kind="stable")
    width = max(len(printable(unit)) for unit in likely.index)
    lines = ["By the formula (* is outside the likely ranks)"]
    for unit, rank in ranks[ranks.index.isin(units or ranks.index)].items():
        mark = "" if likely.at[unit, "rank_from"] <= rank <= likely.at[unit, "rank_to"] else " *"
        lines.append(f"{rank:4.0f}  {printable(unit):{width}}  {index.values.at[unit, root]:9.6g}{mark}")
    return "\n".join([*lines, *(printable(check.text) for check in index.checks if check.matches)])


def _table(node: NodeAnalysis, extremes: pd.DataFrame | None, noun: str) -> str:
    width = max(len(noun), *(len(printable(unit)) for unit in node.units))
    lines = [f"Rank  {noun.capitalize():{width}}  {'Value':>9}  {'Likely ranks':>12}  Expected rank"]
    lines[0] += "" if extremes is None else "    Best   Worst"
    for unit, rank, value, expected, first, last in node.ranking.itertuples():
        likely = f"{first}" if first == last else f"{first} to {last}"
        lines.append(f"{rank:4}  {printable(unit):{width}}  {value:#9.4g}  {likely:>12}  {expected:13.1f}")
        if extremes is not None:
            best, worst, best_is_exact, worst_is_exact = extremes.loc[unit]
            lines[-1] += (
                f"{('' if best_is_exact else '≥') + str(best):>8}{('' if worst_is_exact else '≤') + str(worst):>8}"
            )
    return "\n".join(lines)
