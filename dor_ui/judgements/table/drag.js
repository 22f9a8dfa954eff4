// Dragging by mouse, pen or finger. A finger drags a card by its name, or by any part after a short hold, so that a
// swipe over the figures still scrolls the page.

const DRAG_PIXELS = 6;
const HOLD_MILLISECONDS = 300;
const SCROLL_EDGE = 90;

function scrollerOf(node) {
  for (let at = node; at; at = at.parentElement ?? at.getRootNode().host) {
    if (at.scrollHeight > at.clientHeight + 1 && /auto|scroll/.test(getComputedStyle(at).overflowY)) return at;
  }
  return document.scrollingElement;
}

/** The target under the pointer. The rim of a card counts as the gap beside it, so that ties are never accidents. */
function targetAt(root, x, y) {
  const area = root.getBoundingClientRect();
  if (x < area.left - 40 || x > area.right + 40 || y < area.top - 40 || y > area.bottom + 40) return null;
  let nearest = null;
  let least = Infinity;
  for (const target of root.querySelectorAll(".target")) {
    const { top, bottom, height } = target.getBoundingClientRect();
    const rim = target.classList.contains("tie") ? Math.min(height / 3, 20) : 0;
    const distance = Math.max(top + rim - y, y - bottom + rim, 0);
    if (distance < least) [nearest, least] = [target, distance];
  }
  return nearest;
}

/** Follow one press on `card`. `lift` is called once it is a drag, then `drop` with the target's button or null. */
function followPress(press, root, card, { lift, drop }) {
  const listening = new AbortController();
  const box = card.getBoundingClientRect();
  const mustHold = press.pointerType !== "mouse" && !press.target.closest(".name");
  const timer = mustHold && setTimeout(begin, HOLD_MILLISECONDS);
  const scroller = scrollerOf(root);
  let { clientX: x, clientY: y } = press;
  let ghost = null;
  let over = null;

  function begin() {
    ghost = make(
      "div",
      { class: "card ghost", "aria-hidden": true },
      make("div", { class: "name" }, card.dataset.unit),
    );
    root.append(ghost);
    root.classList.add("dragging");
    lift();
    requestAnimationFrame(scroll);
    follow();
  }

  function follow() {
    ghost.style.translate = `${x - Math.min(press.clientX - box.left, 150)}px ${y - 20}px`;
    over?.classList.remove("over");
    over = targetAt(root, x, y);
    over?.classList.add("over");
  }

  function scroll() {
    if (listening.signal.aborted) return;
    // Only towards an edge that the pointer has moved to, or a card picked up near one would run away.
    const up = y < press.clientY ? Math.max(SCROLL_EDGE + 40 - y, 0) : 0;
    const down = y > press.clientY ? Math.max(y - innerHeight + SCROLL_EDGE, 0) : 0;
    const area = root.getBoundingClientRect();
    if ((up && area.top < SCROLL_EDGE) || (down && area.bottom > innerHeight - SCROLL_EDGE)) {
      scroller.scrollBy(0, (down - up) / 5);
      follow();
    }
    requestAnimationFrame(scroll);
  }

  function end(target) {
    listening.abort();
    clearTimeout(timer);
    if (!ghost) return;
    ghost.remove();
    root.classList.remove("dragging");
    drop(target);
  }

  const on = (type, handle) =>
    addEventListener(type, (event) => (event.pointerId ?? press.pointerId) === press.pointerId && handle(event), {
      signal: listening.signal,
      capture: true,
    });
  on("pointermove", (event) => {
    ({ clientX: x, clientY: y } = event);
    if (ghost) follow();
    else if (Math.hypot(x - press.clientX, y - press.clientY) > DRAG_PIXELS) mustHold ? end(null) : begin();
  });
  on("pointerup", () => end(over));
  on("pointercancel", () => end(null));
  on("keydown", (event) => event.key === "Escape" && end(null));
}
