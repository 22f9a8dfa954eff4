"""A visitor's key to one study. It owns what is made with it: the study itself, a view link, an invitation."""

from dataclasses import dataclass, field

from dor_core.store import keys
from dor_ui.hosting import host


@dataclass
class Owner:
    key: str = field(default_factory=keys.new_key)
    has_links: bool = False
    """Whether a view link or an invitation was made with it. If not, no page needs to ask the store for one."""
    replaces: str | None = None
    """A key in the browser that owns nothing, and should give way to this one."""

    def hear_of(self, other: str, version: str) -> None:
        """Take up a key from the browser or from an owner's link, unless that would give up one that is in use."""
        if other in (self.key, self.replaces) or not keys.ID.fullmatch(other):
            return
        mine, theirs = (host.store().owners.rights(version, key) for key in (self.key, other))
        if not any(mine) or (theirs.has_links and not mine.has_links):
            self.key, self.has_links = other, theirs.has_links
        elif not any(theirs):
            self.replaces = other
