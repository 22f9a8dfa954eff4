"""One module for each topic of the report, the brief, the slides and the workbook."""

from dor_core.reports.topics import (
    audit,
    classes,
    data,
    formula,
    groups,
    judgements,
    method,
    pairs,
    people,
    ranking,
    samples,
    weights,
    what_if,
    years,
)

TOPICS = (
    ranking.TOPIC,
    classes.TOPIC,
    years.TOPIC,
    groups.TOPIC,
    people.TOPIC,
    weights.TOPIC,
    formula.TOPIC,
    what_if.TOPIC,
    audit.TOPIC,
    method.TOPIC,
    judgements.TOPIC,
    data.TOPIC,
    pairs.TOPIC,
    samples.TOPIC,
)
"""In reading order. The report moves the sections of its appendix to the end."""

OPENING_THE_APPENDIX = (method.TOPIC, judgements.TOPIC)
