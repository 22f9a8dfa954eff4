"""One module for each topic of the report, the brief and the workbook."""

from dor_core.reports.topics import data, judgements, method, pairs, people, ranking, samples, weights, what_if

TOPICS = (
    ranking.TOPIC,
    people.TOPIC,
    weights.TOPIC,
    what_if.TOPIC,
    judgements.TOPIC,
    data.TOPIC,
    pairs.TOPIC,
    method.TOPIC,
    samples.TOPIC,
)
"""In reading order. The report moves the sections of its appendix to the end."""
