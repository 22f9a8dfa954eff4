// How the table is drawn. `Table` adds the state that it draws, and the moves that its controls call.

const TAP = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
const KEYS =
  "Enter lays a card from your hand, or picks up one on the table. Plus and minus change the blank cards below it. " +
  "Delete takes it back.";

class View {
  find(key) {
    return [...this.root.querySelectorAll("[data-key]")].find((node) => node.dataset.key === key);
  }

  draw() {
    const { levels, hand } = this.deck;
    const focused = this.root.getRootNode().activeElement;
    this.held = null;
    this.root.className = `table${levels.length ? "" : " bare"}${this.faces.parts.length > UPRIGHT_HEADINGS ? " many" : ""}`;
    this.root.style.setProperty("--columns", this.faces.parts.length);
    const sheet = this.detailed && this.faces.sheet([...levels.flatMap((level) => level.units), ...hand]);
    const parts = [
      make("div", { class: "head" }, this.tools(), this.faces.headings()),
      make(
        "div",
        { class: "felt", role: "group", "aria-label": "Your order, best first" },
        this.gapRow(make("p", {}, this.hint())),
        levels.flatMap((level, place) => [
          make("div", { class: "level" }, ...level.units.map((unit) => this.card(unit))),
          this.gapRow(this.gap(place)),
        ]),
        levels.length > 0 && this.zero(),
      ),
      make(
        "div",
        { class: "hand", role: "group", "aria-label": "Your hand" },
        make("p", {}, make("strong", {}, "Your hand"), this.handHint()),
        hand.map((unit) => this.card(unit)),
      ),
      this.foot(),
      sheet,
      make("p", { class: "verdict" }),
      make("p", { id: "keys", hidden: true }, KEYS),
    ];
    this.root.replaceChildren(...parts.filter(Boolean));
    this.showStatus();
    if (focused) (this.find(focused.dataset.key) ?? this.find("undo")).focus({ preventScroll: true });
  }

  hint() {
    if (!this.deck.levels.length) return `${TAP} the best ${this.faces.noun} in your hand, then the next best, and so on.`;
    return "Best at the top. Drag to reorder or tie. Add blank cards (+) for a wider gap.";
  }

  handHint() {
    const { levels, hand } = this.deck;
    if (!hand.length) return " is empty.";
    return levels.length ? `: ${TAP.toLowerCase()} the next best. Leave any that you do not know.` : "";
  }

  tools() {
    const { levels, hand } = this.deck;
    const clear = () => {
      const all = [...hand, ...levels.flatMap((level) => level.units)].sort(byName);
      this.change({ ...this.deck, levels: [], hand: all }, "All cards are back in your hand.");
      this.draw();
    };
    return make(
      "div",
      { class: "tools" },
      this.faces.period && make("strong", {}, `Figures of ${this.faces.period}`),
      button("undo", "↶", () => this.step("undo"), { "aria-label": "Undo the last move", title: "Undo" }),
      button("redo", "↷", () => this.step("redo"), { "aria-label": "Redo the move", title: "Redo" }),
      levels.length > 0 && button("clear", "Clear", clear, { "aria-label": "Clear the table" }),
    );
  }

  foot() {
    const toggle = (name, text, title) => {
      const flip = () => {
        this[name] = !this[name];
        this.draw();
        if (!this.pending.length) this.annotate();
      };
      return button(name, text, flip, { "aria-pressed": `${Boolean(this[name])}`, title });
    };
    const { levels } = this.deck;
    const mayDivide = this.data.rules.dividers && levels.length > 1 && !countDividers(this.deck);
    return make(
      "div",
      { class: "foot" },
      make("p", {}, this.faces.note),
      mayDivide && toggle("dividing", "Dividers", "Divide the cards into classes"),
      toggle("detailed", "Full figures"),
    );
  }

  card(unit) {
    const inHand = placeOf(this.deck, unit) < 0;
    const discard = (event) => {
      event.stopPropagation();
      this.discard(unit);
    };
    return make(
      "div",
      {
        class: "card",
        "data-unit": unit,
        onpointerdown: (event) => this.grab(event, unit),
        onclick: () => this.pick(unit),
      },
      button(`card ${unit}`, make("span", {}, unit), null, {
        class: "name",
        title: unit,
        "aria-label": `${unit}, ${positionInWords(this.deck, unit)}`,
        "aria-pressed": "false",
        "aria-describedby": "keys",
      }),
      this.faces.profile(unit),
      !(inHand && this.data.rules.simple) &&
        button(`discard ${unit}`, "×", discard, {
          class: "discard",
          "aria-label": inHand ? `Put ${unit} away` : `Take ${unit} back`,
          title: inHand ? "Put away" : "Back to your hand",
        }),
      make("span", { class: "mark" }),
    );
  }

  gapRow(content) {
    return make("div", { class: "gap" }, content, make("div", { class: "targets" }));
  }

  gap(place) {
    const { rules } = this.data;
    const [level, next] = this.deck.levels.slice(place);
    const where = `between ${names(level)} and ${next ? names(next) : "zero"}`;
    const set = (change, words) => {
      const levels = this.deck.levels.with(place, { ...this.deck.levels[place], ...change });
      this.change({ ...this.deck, levels }, words);
    };
    const isCounted = next || (rules.zero && this.deck.zero && rules.reading !== "ratios");
    const blankCards = isCounted
      ? gapEditor(place, where, level.gap, rules, (gap) => set({ gap }, `Now ${gapInWords(gap)} ${where}.`))
      : [];
    const divide = () => {
      set({ dividers: level.dividers ? 0 : 1 }, `${level.dividers ? "No" : "A"} divider under ${names(level)}.`);
      this.draw();
    };
    const laid = countDividers(this.deck);
    const hasRoom = next && (this.dividing || laid) && laid + 1 < rules.classes;
    const divider =
      rules.dividers &&
      (level.dividers > 0 || hasRoom) &&
      button(`divider ${place}`, level.dividers ? "Divider" : "Divide here", divide, {
        class: "divider",
        "aria-label": `Divider under ${names(level)}`,
        "aria-pressed": `${level.dividers > 0}`,
      });
    return blankCards.toSpliced(2, 0, divider);
  }

  zero() {
    const { zero } = this.deck;
    const { rules } = this.data;
    if (!rules.zero) return null;
    const toggle = () => {
      this.change({ ...this.deck, zero: !zero }, zero ? "The zero card is off the table." : "The zero card is back.");
      this.draw();
    };
    const isFixed = rules.reading === "ratios";
    const meaning = zero ? `An imaginary ${this.faces.noun} of no merit at all.` : "Only the gaps count.";
    return make(
      "div",
      { class: zero ? "zero" : "zero absent" },
      make("strong", {}, zero ? "Zero" : "No zero"),
      make("p", {}, isFixed ? "Ratios are measured from zero, so this gap needs no cards." : meaning),
      !isFixed && button("zero", zero ? "Do without zero" : "Use the zero card", toggle),
    );
  }

  /** What the fit says of this deck. It comes a moment after each move, so it must not disturb the table. */
  annotate() {
    const { notes, marks, is_grave: isGrave, verdict, classes } = this.data.remarks;
    this.root.querySelector(".verdict").textContent = verdict;
    for (const note of this.root.querySelectorAll(".note")) note.textContent = notes[note.dataset.place] ?? "";
    for (const card of this.root.querySelectorAll(".felt .card")) {
      const mark = Object.hasOwn(marks, card.dataset.unit) ? marks[card.dataset.unit] : "";
      card.querySelector(".mark").textContent = mark;
      card.classList.toggle(isGrave ? "conflicting" : "doubted", mark !== "");
      card.classList.remove(isGrave ? "doubted" : "conflicting");
    }
    let passed = 0;
    this.deck.levels.forEach(({ dividers }, place) => {
      const [above, below] = [classes[passed], classes[(passed += dividers)]];
      if (dividers && below) this.find(`divider ${place}`).textContent = `↑ ${above} · ↓ ${below}`;
    });
    this.showStatus();
  }

  showStatus() {
    for (const direction of ["undo", "redo"]) this.find(direction).ariaDisabled = !this.history[direction].length;
    this.root.ariaBusy = this.pending.length > 0;
  }
}
