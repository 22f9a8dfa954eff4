// The table. It plays each move at once on its own copy of the deck, and sends the server every move that has not
// been acknowledged yet. It takes the server's deck only when none is under way, so quick moves are never lost.

const tables = new WeakMap();
// A tap's click comes a moment after the finger has left.
const CLICK_MILLISECONDS = 100;

export default function ({ parentElement, data, setStateValue }) {
  if (!tables.has(parentElement)) tables.set(parentElement, new Table(parentElement));
  tables.get(parentElement).receive(data, (moves) => setStateValue("moves", moves));
}

class Table extends View {
  id = Math.random().toString(36).slice(2);
  serial = 0;
  pending = [];
  history = { undo: [], redo: [] };
  faces = new Faces();
  held = null;
  presses = 0;
  droppedAt = -Infinity;

  constructor(parent) {
    super();
    this.root = make("div", { class: "table", role: "group", "aria-label": "Card table" });
    this.voice = make("p", { class: "unseen", role: "status" });
    this.root.onkeydown = (event) => this.press(event);
    this.root.onpointerdown = (event) => this.holdStill(event);
    const dragging = (event) => this.root.classList.contains("dragging") && event.cancelable && event.preventDefault();
    this.root.addEventListener("touchmove", dragging, { passive: false });
    this.root.oncontextmenu = dragging;
    parent.append(this.root, this.voice);
  }

  receive(data, send) {
    Object.assign(this, { data, send });
    this.faces.take(data.faces);
    if (data.seen[0] === this.id) this.pending = this.pending.filter((move) => move.serial > data.seen[1]);
    this.catchUp();
  }

  /** A redraw under a pressed pointer would swallow its click or its drag, so the server's answer waits. */
  holdStill(press) {
    if (press.button || !press.target.closest(".card, button")) return;
    const listening = new AbortController();
    const resume = () => {
      this.presses--;
      this.catchUp();
    };
    const end = () => {
      listening.abort();
      setTimeout(resume, CLICK_MILLISECONDS);
    };
    this.presses++;
    for (const type of ["pointerup", "pointercancel"])
      addEventListener(type, end, { signal: listening.signal, capture: true });
  }

  catchUp() {
    const { rules, faces, remarks } = this.data;
    if (this.pending.length || this.presses || this.root.classList.contains("dragging")) return;
    const deck = { ...this.data.deck, hand: this.data.deck.hand.toSorted(byName) };
    const look = [rules.reading, rules, faces];
    const [isMoved, verdict] = [!same(deck, this.deck), remarks.verdict];
    // A card that is picked up stays so, and a count half typed, unless the deck has changed under them.
    if (isMoved || !(this.held || this.typedIn || same(look, this.look))) {
      // A repair can be undone here too. A deck laid for another reading cannot come back.
      if (rules.reading !== this.look?.[0]) this.history = { undo: [], redo: [] };
      else if (isMoved) this.remember();
      Object.assign(this, { deck, look });
      this.draw();
    }
    this.annotate();
    if (this.verdict && verdict && verdict !== this.verdict) this.say(verdict);
    this.verdict = verdict;
  }

  change(deck, words) {
    this.remember();
    this.show(deck, words);
  }

  remember() {
    this.history = { undo: [...this.history.undo, this.deck], redo: [] };
  }

  /** Undo and redo stay on this table: they are moves like any other, and never touch another level or method. */
  step(direction) {
    const deck = this.history[direction].pop();
    if (!deck) return this.say(`Nothing to ${direction} on this table.`);
    this.history[direction === "undo" ? "redo" : "undo"].push(this.deck);
    this.show(
      deck,
      `${direction === "undo" ? "Undone" : "Redone"}: ${deck.levels.map(names).join(", then ") || "no cards"}.`,
    );
    this.draw();
  }

  show(deck, words) {
    this.deck = deck;
    this.pending.push({ serial: ++this.serial, deck });
    this.send({ table: this.id, pending: [...this.pending] });
    this.showStatus();
    this.say(words);
  }

  say(words) {
    this.voice.textContent = words;
  }

  // Moving a card: by drag, by tap and by key alike, it is lifted, and then put on one of the targets.

  lift(unit) {
    this.release();
    this.held = unit;
    const { levels } = this.deck;
    const from = placeOf(this.deck, unit);
    const alone = from >= 0 && levels[from].units.length === 1;
    const offer = (host, target, text) =>
      host.append(button(null, make("span", {}, text), () => this.put(target), { class: `target ${target.to}` }));
    this.find(`card ${unit}`).ariaPressed = true;
    this.root.classList.add("holding");
    const hand = this.root.querySelector(".hand");
    offer(hand, from < 0 ? { to: "stay" } : { to: "hand" }, from < 0 ? "Keep in your hand" : "Back to your hand");
    if (from < 0 && this.isFull) return;
    this.root.querySelectorAll(".gap").forEach((gap, place) => {
      const host = gap.querySelector(".targets");
      const [above, below] = [levels[place - 1], levels[place]];
      const slot = (under, text) => offer(host, { to: "slot", place, under }, text);
      if (alone && (place === from || place === from + 1)) offer(host, { to: "stay" }, "Leave it where it is");
      else if (!above) slot(true, below ? `Put first, above ${names(below)}` : "Put on the table");
      else if (alone || !gap.querySelector(".pile") || same(above.gap, UNSIZED))
        slot(true, `Put below ${names(above)}`);
      else {
        slot(false, `Put below ${names(above)}, above the blank cards`);
        slot(true, `Put below ${names(above)}, under the blank cards`);
      }
    });
    this.root.querySelectorAll(".level").forEach((level, place) => {
      if (place !== from) offer(level, { to: "tie", place }, `Tie with ${names(levels[place])}`);
    });
  }

  get typedIn() {
    const focused = this.root.getRootNode().activeElement;
    return focused?.matches("input") ? focused : null;
  }

  get isFull() {
    return this.deck.levels.flatMap((level) => level.units).length >= this.data.rules.references;
  }

  release() {
    this.held = null;
    this.root.classList.remove("holding");
    for (const target of this.root.querySelectorAll(".target")) target.remove();
    for (const name of this.root.querySelectorAll("button.name")) name.ariaPressed = false;
  }

  pick(unit) {
    // The click that ends a drag is not a new pick.
    if (performance.now() - this.droppedAt < 50) return;
    if (this.held === unit) return this.put({ to: "stay" });
    const place = placeOf(this.deck, unit);
    if (place < 0) return this.layLast(unit);
    this.lift(unit);
    const gapBelow = this.root.querySelectorAll(".gap")[place + 1];
    gapBelow.querySelector(".target").focus({ preventScroll: !this.byKey });
    this.say(`${unit} picked up. Choose its place with the up and down arrows, then press Enter. Escape cancels.`);
  }

  /** One click for each card, best first, lays a whole deck. */
  layLast(unit) {
    if (this.isFull) return this.say("The table is full. Take a card back first.");
    this.put({ to: "slot", place: this.deck.levels.length, under: true }, unit);
    if (this.byKey) this.find(`card ${this.deck.hand[0]}`)?.focus();
  }

  put(target, unit = this.held) {
    this.release();
    const next = this.deck.hand[this.deck.hand.indexOf(unit) + 1] ?? this.deck.hand[0];
    if (target.to === "stay")
      this.say(`${unit} stays ${positionInWords(this.deck, unit).replace(/^place/, "in place")}.`);
    else {
      const deck = moved(this.deck, unit, target, this.data.rules);
      this.change(deck, `${unit}: ${positionInWords(deck, unit)}.`);
      this.draw();
    }
    const name = this.find(`card ${unit}`) ?? this.find(`card ${next}`) ?? this.find("undo");
    name.focus({ preventScroll: !this.byKey });
    name.closest(".card")?.classList.add("landed");
    this.catchUp();
  }

  discard(unit) {
    if (placeOf(this.deck, unit) >= 0) this.put({ to: "hand" }, unit);
    else if (!this.data.rules.simple) this.put({ to: "away" }, unit);
  }

  grab(event, unit) {
    this.byKey = false;
    if (event.button || !event.isPrimary || event.target.closest(".discard")) return;
    // A count that is still being typed belongs to the deck before this move.
    this.typedIn?.blur();
    followPress(event, this.root, event.currentTarget, {
      lift: () => this.lift(unit),
      drop: (target) => {
        if (target) target.click();
        else this.put({ to: "stay" }, unit);
        this.droppedAt = performance.now();
      },
    });
  }

  press(event) {
    if (this.root.classList.contains("dragging")) return;
    const { key, target } = event;
    const unit = target.closest(".card")?.dataset.unit;
    const direction = { ArrowUp: -1, ArrowDown: 1 }[key];
    const place = placeOf(this.deck, unit);
    const command = (event.ctrlKey || event.metaKey) && key.toLowerCase();
    [this.byKey, this.droppedAt] = [true, -Infinity];
    if (command === "z" || command === "y") this.step(command === "y" || event.shiftKey ? "redo" : "undo");
    else if (command) return;
    else if (this.held && key === "Escape") this.put({ to: "stay" });
    else if (direction && (this.held || unit)) {
      const stops = [...this.root.querySelectorAll(this.held ? ".target" : "button.name")];
      stops[stops.indexOf(target) + direction]?.focus();
    } else if (unit && (key === "Delete" || key === "Backspace")) this.discard(unit);
    else if (place >= 0 && "+=-".includes(key)) this.find(`${key === "-" ? "Remove" : "Add"} ${place}`)?.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
