"""The result as a short PowerPoint deck, in which every chart, table and sentence can be edited."""

from dor_core.analysis import Analysis
from dor_core.findings import about
from dor_core.findings.panel import published
from dor_core.notices import without_remedy
from dor_core.reports import record
from dor_core.reports.topics import TOPICS


def slide_deck(analysis: Analysis) -> bytes:
    """A .pptx file."""
    # python-pptx loads lxml and Pillow, which no other file needs.
    from dor_core.reports.slides.deck import Deck

    analysis = published(analysis)
    study = analysis.study
    deck = Deck(about.title_of(study), about.source_of(study, with_note=False))
    remarks = " ".join(without_remedy(notice.message) for notice in analysis.warnings if notice.is_remark)
    deck.add_cover([f"{record.extent(analysis)}.", about.short_note(study), remarks])
    for topic in TOPICS:
        for section in topic.slides(analysis):
            deck.add(section)
    return deck.content()
