"""The organiser's side of an invitation. Everything here asks for the owner's key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

import sqlalchemy as sa

from dor_core import limits
from dor_core.elicitation.questionnaire import Answer, Questionnaire
from dor_core.errors import DorError
from dor_core.schema import first_repeat
from dor_core.store import keys, ledger
from dor_core.store.database import Database
from dor_core.store.families import in_utc, relatives, require_family
from dor_core.store.schema import invitations, seats


@dataclass(frozen=True)
class Seat:
    """One person's place in a panel: a personal link, or an answer that came by the open link."""

    id: str
    revision: int
    """How many times they have sent."""
    invited_as: str | None
    personal_key: str | None
    """None for someone who came by the open link: their key is theirs alone."""
    answer: Answer | None
    round: int | None
    sent: datetime | None

    @property
    def name(self) -> str:
        return self.invited_as or (self.answer.name if self.answer else "")


@dataclass(frozen=True)
class Invitation:
    id: str
    questionnaire: Questionnaire
    open_key: str | None
    cap: int
    round: int
    closed: bool
    seats: tuple[Seat, ...]


class Invitations:
    """An owner has one invitation at a time for each study."""

    def __init__(self, database: Database, max_bytes: int) -> None:
        self._database, self._max_bytes = database, max_bytes

    def create(
        self,
        version: str,
        owner: str,
        questionnaire: Questionnaire,
        *,
        names: Sequence[str] | None = None,
        cap: int = limits.PEOPLE,
    ) -> Invitation:
        """With `names`, a personal link for each. Without, one open link. The cards show the figures of `version`."""
        keys.check(version)
        _check_cap(cap)
        questions = questionnaire.model_dump_json().encode()
        row = {
            "id": keys.new_key(),
            "version": version,
            "owner": keys.fingerprint(owner),
            "open_key": keys.new_key() if names is None else None,
            "cap": cap,
            "round": 1,
            "closed": False,
            "created": datetime.now(UTC),
            "questions": questions,
            "bytes": len(questions) + ledger.ROW_BYTES,
        }
        with self._database.writing() as connection:
            require_family(connection, version)
            if _find(connection, version, owner):
                raise DorError("This study has an invitation already. Withdraw it to make another.")
            ledger.charge(connection, len(questions) + ledger.ROW_BYTES, self._max_bytes)
            connection.execute(invitations.insert().values(row))
            if names is not None:
                self._add_seats(connection, _require(connection, version, owner), names)
            return _read(connection, _require(connection, version, owner))

    def of(self, version: str, owner: str) -> Invitation | None:
        """The invitation that `owner` made for the study that `version` belongs to, with its answers."""
        with self._database.reading() as connection:
            row = _find(connection, version, owner)
            return None if row is None else _read(connection, row)

    def add_people(self, version: str, owner: str, names: Sequence[str]) -> None:
        with self._database.writing() as connection:
            self._add_seats(connection, _require(connection, version, owner), names)

    def remove_person(self, version: str, owner: str, seat: str) -> None:
        """Delete their answer. Their own link stops working."""
        with self._database.writing() as connection:
            row = _require(connection, version, owner)
            ledger.remove(connection, seats, seats.c.id == seat, seats.c.invitation == row.id)

    def set_cap(self, version: str, owner: str, cap: int) -> None:
        _check_cap(cap)
        with self._database.writing() as connection:
            _update(connection, _require(connection, version, owner), cap=cap)

    def set_closed(self, version: str, owner: str, closed: bool) -> None:
        with self._database.writing() as connection:
            _update(connection, _require(connection, version, owner), closed=closed)

    def next_round(
        self, version: str, owner: str, questionnaire: Questionnaire, on_paper: Mapping[str, Answer] | None = None
    ) -> None:
        """Open the same links again. `questionnaire` has the same cards, now with the group's view.

        `on_paper` has, by seat, the cards that someone who has never sent is to start from.
        """
        questions = questionnaire.model_dump_json().encode()
        size = len(questions) + ledger.ROW_BYTES
        with self._database.writing() as connection:
            row = _require(connection, version, owner)
            if not row.closed:
                raise DorError(f"Round {row.round} is still open. Close it first.")
            ledger.charge(connection, size - row.bytes, self._max_bytes)
            for seat, answer in (on_paper or {}).items():
                self._lay_for(connection, row, seat, answer)
            _update(connection, row, closed=False, round=row.round + 1, questions=questions, bytes=size)

    def withdraw(self, version: str, owner: str) -> None:
        """Delete the invitation with its links and answers. People who are in the study already stay there."""
        with self._database.writing() as connection:
            remove_invitations(connection, invitations.c.id == _require(connection, version, owner).id)

    def _lay_for(self, connection: sa.Connection, invitation: sa.Row, seat: str, answer: Answer) -> None:
        never_sent = seats.c.id == seat, seats.c.invitation == invitation.id, seats.c.revision == 0
        if (before := connection.scalar(sa.select(seats.c.bytes).where(*never_sent))) is not None:
            content = answer.model_dump_json(exclude_defaults=True).encode()
            size = len(content) + ledger.ROW_BYTES
            ledger.charge(connection, size - before, self._max_bytes)
            laid = {"answer": content, "bytes": size, "round": invitation.round}
            connection.execute(seats.update().where(*never_sent).values(laid))

    def _add_seats(self, connection: sa.Connection, invitation: sa.Row, names: Sequence[str]) -> None:
        names = [name for given in names if (name := _checked_name(given))]
        if not names:
            raise DorError("There is nobody to invite. Give one name on each line.")
        taken = connection.scalars(sa.select(seats.c.invited_as).where(seats.c.invitation == invitation.id)).all()
        if (repeat := first_repeat([*filter(None, taken), *names])) is not None:
            raise DorError(f"'{repeat}' is invited twice. Add an initial or a place to tell the two apart.")
        limits.check(len(taken) + len(names), invitation.cap, "people in this invitation", "Invite fewer.")
        ledger.charge(connection, len(names) * ledger.ROW_BYTES, self._max_bytes)
        for name in names:
            add_seat(connection, invitation.id, keys.new_key(), name)


def add_seat(connection: sa.Connection, invitation: str, key: str, invited_as: str | None) -> None:
    last = connection.scalar(sa.select(sa.func.max(seats.c.place)).where(seats.c.invitation == invitation))
    row = {"id": keys.new_key(), "key": key, "invitation": invitation, "invited_as": invited_as}
    connection.execute(seats.insert().values(**row, place=(last or 0) + 1, revision=0, bytes=ledger.ROW_BYTES))


def remove_invitations(connection: sa.Connection, condition: sa.ColumnElement[bool]) -> None:
    ledger.remove(connection, seats, seats.c.invitation.in_(sa.select(invitations.c.id).where(condition)))
    ledger.remove(connection, invitations, condition)


def _check_cap(cap: int) -> None:
    if not 1 <= cap <= limits.PEOPLE:
        raise DorError(f"An invitation takes from 1 to {limits.PEOPLE:,} answers, not {cap:,}.")


def _checked_name(given: str) -> str:
    return Answer.from_dict({"name": " ".join(given.split()), "decks": ()}).name


def _find(connection: sa.Connection, version: str, owner: str) -> sa.Row | None:
    owned = invitations.c.owner == keys.fingerprint(owner), invitations.c.version.in_(relatives(version))
    return connection.execute(sa.select(invitations).where(*owned)).first()


def _require(connection: sa.Connection, version: str, owner: str) -> sa.Row:
    if (row := _find(connection, version, owner)) is None:
        raise DorError("You have no invitation for this study. It may have been withdrawn in another tab.")
    return row


def _update(connection: sa.Connection, invitation: sa.Row, **values: object) -> None:
    connection.execute(invitations.update().where(invitations.c.id == invitation.id).values(values))


def _read(connection: sa.Connection, row: sa.Row) -> Invitation:
    found = connection.execute(sa.select(seats).where(seats.c.invitation == row.id).order_by(seats.c.place))
    questionnaire = Questionnaire.model_validate_json(row.questions)
    return Invitation(row.id, questionnaire, row.open_key, row.cap, row.round, row.closed, tuple(map(_seat, found)))


def _seat(row: sa.Row) -> Seat:
    return Seat(
        id=row.id,
        revision=row.revision,
        invited_as=row.invited_as,
        personal_key=row.key if row.invited_as else None,
        answer=Answer.model_validate_json(row.answer) if row.answer else None,
        round=row.round,
        sent=in_utc(row.sent) if row.sent else None,
    )
