"""The invited person's side of an invitation: all that its key can reach."""

from dataclasses import dataclass
from datetime import UTC, datetime

import sqlalchemy as sa

from dor_core import limits
from dor_core.elicitation.questionnaire import Answer, Questionnaire
from dor_core.errors import DorError
from dor_core.store import keys, ledger
from dor_core.store.database import Database
from dor_core.store.errors import BrokenLink
from dor_core.store.invitations import add_seat
from dor_core.store.schema import invitations, seats


@dataclass(frozen=True)
class Form:
    questionnaire: Questionnaire
    version: str
    """Where the server finds the cards' figures. It is a key to the study, so it must never reach a page."""
    round: int
    closed: bool
    full: bool
    """Whether the cap leaves no room for this person."""
    is_open_link: bool
    invited_as: str | None
    answer: Answer | None
    answered_round: int | None


class Forms:
    """`key` is an open link's or a person's. Beside an open link, `own_key` tells one person from the next."""

    def __init__(self, database: Database, max_bytes: int) -> None:
        self._database, self._max_bytes = database, max_bytes

    def open(self, key: str, own_key: str | None = None) -> Form:
        with self._database.reading() as connection:
            invitation, seat = _find(connection, key, own_key)
            full = seat is None and _is_full(connection, invitation)
        questionnaire = Questionnaire.model_validate_json(invitation.questions)
        answer = Answer.model_validate_json(seat.answer) if seat and seat.answer else None
        if answer is None:
            # The others' view must not steer someone who has not yet given their own.
            unsteered = [question.replace(group_view=()) for question in questionnaire.questions]
            questionnaire = questionnaire.replace(questions=unsteered)
        return Form(
            questionnaire=questionnaire,
            version=invitation.version,
            round=invitation.round,
            closed=invitation.closed,
            full=full,
            is_open_link=key == invitation.open_key,
            invited_as=seat.invited_as if seat else None,
            answer=answer,
            answered_round=seat.round if seat else None,
        )

    def send(self, key: str, answer: Answer, own_key: str | None = None) -> None:
        """Store the answer, in place of this person's last. Sending twice counts once."""
        content = answer.model_dump_json(exclude_defaults=True).encode()
        limits.check(len(content), limits.ANSWER_BYTES, "bytes in this answer", "Shorten the comment.")
        size = len(content) + ledger.ROW_BYTES
        with self._database.writing() as connection:
            invitation, seat = _find(connection, key, own_key)
            if invitation.closed:
                raise DorError("This round has closed, so the answer was not sent. Tell whoever invited you.")
            Questionnaire.model_validate_json(invitation.questions).check(answer)
            ledger.charge(connection, size - (seat.bytes if seat else 0), self._max_bytes)
            seat_key = seat.key if seat else _take_seat(connection, invitation, own_key)
            sending = {"answer": content, "bytes": size, "round": invitation.round, "sent": datetime.now(UTC)}
            connection.execute(
                seats.update().where(seats.c.key == seat_key).values(**sending, revision=seats.c.revision + 1)
            )


def _find(connection: sa.Connection, key: str, own_key: str | None) -> tuple[sa.Row, sa.Row | None]:
    keys.check(key)
    if invitation := connection.execute(sa.select(invitations).where(invitations.c.open_key == key)).first():
        if own_key is None:
            return invitation, None
        keys.check(own_key)
        own = sa.select(seats).where(seats.c.key == own_key, seats.c.invitation == invitation.id)
        return invitation, connection.execute(own).first()
    seat = connection.execute(sa.select(seats).where(seats.c.key == key)).first()
    if seat and (row := connection.execute(sa.select(invitations).where(invitations.c.id == seat.invitation)).first()):
        return row, seat
    raise BrokenLink(
        "There is no invitation under this link. It may have been withdrawn. Ask whoever sent it for a new one."
    )


def _is_full(connection: sa.Connection, invitation: sa.Row) -> bool:
    taken = connection.scalars(sa.select(sa.func.count()).where(seats.c.invitation == invitation.id)).one()
    return bool(taken >= invitation.cap)


def _take_seat(connection: sa.Connection, invitation: sa.Row, own_key: str | None) -> str:
    if _is_full(connection, invitation):
        raise DorError("This invitation has all the answers that it can take. Tell whoever invited you.")
    # The open link's key is known to everyone, so an answer under it would be nobody's own.
    if own_key is None or own_key == invitation.open_key:
        raise DorError("An answer by the open link needs a key of its own. Reload the page.")
    if connection.scalar(sa.select(seats.c.id).where(seats.c.key == own_key)):
        raise DorError("This answer's key belongs to another invitation. Choose to answer as someone else.")
    add_seat(connection, invitation.id, own_key, None)
    return own_key
