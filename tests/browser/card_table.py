"""A user at the card table."""

from playwright.sync_api import expect


class CardTable:
    def __init__(self, visitor):
        self.visitor, self.page = visitor, visitor.page
        self.root = self.page.get_by_role("group", name="Card table")

    def card(self, unit):
        return self.root.locator(f'.card[data-unit="{unit}"] .name')

    def gap(self, place):
        """The gap above the level at `place`."""
        return self.root.locator(".gap").nth(place)

    def count(self, upper, lower):
        return self.root.get_by_role("spinbutton", name=f"Blank cards between {upper} and {lower}", exact=True)

    def order(self):
        script = "levels => levels.map(level => [...level.querySelectorAll('.card')].map(card => card.dataset.unit))"
        return self.root.locator(".level").evaluate_all(script)

    def settle(self):
        expect(self.root).to_have_attribute("aria-busy", "false")
        self.visitor.settle()

    def deal(self, units):
        """Swap the suggested hand for these."""
        while (cards := self.root.locator(".hand .discard")).count():
            cards.first.click()
        self.settle()
        for unit in units:
            self.visitor.choose("to your hand", unit)
            expect(self.card(unit)).to_be_visible()

    def hand(self):
        return self.root.locator(".hand .name").all_inner_texts()

    def lay(self, units, touch=False):
        """One click or tap for each, best first."""
        for unit in units:
            self.card(unit).tap() if touch else self.card(unit).click()

    def drag(self, unit, target):
        self.card(unit).hover()
        self.page.mouse.down()
        self.page.mouse.move(*centre(target), steps=4)
        self.page.mouse.up()

    def swipe(self, start, end, held=None):
        """A real finger, through the browser's own input pipeline. It waits for `held` to show before it moves."""
        session = self.page.context.new_cdp_session(self.page)
        (x, y), (to_x, to_y) = start, end

        def touch(kind, *points):
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": list(points)})

        touch("touchStart", {"x": x, "y": y})
        if held:
            expect(held).to_be_visible()
        for step in range(1, 7):
            touch("touchMove", {"x": x + (to_x - x) * step / 6, "y": y + (to_y - y) * step / 6})
        touch("touchEnd")
        session.detach()


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
