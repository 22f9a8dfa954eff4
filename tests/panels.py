"""A small invitation on the Italian example, and invented answers to it."""

from dor_core.elicitation.questionnaire import Answer, Questionnaire

OWNER = "1" * 32
CARDS = ("Liguria", "Marche", "Molise", "Veneto")
ASKED = Questionnaire.from_dict({"questions": [{"criterion": "Overall", "units": CARDS}], "organiser": "The office"})


def answer(order=("Veneto", "Marche", "Liguria", "Molise"), *, criterion="Overall", **details):
    levels = [{"alternatives": [unit], "cards_below": [None, None]} for unit in order]
    return Answer.from_dict({"decks": [{"criterion": criterion, "levels": levels, "scale": "interval"}], **details})
