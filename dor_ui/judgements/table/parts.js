// The pieces on the table. Text only ever enters through text nodes and attributes.

const DRAWN_BLANKS = 12;

function make(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node[name] = value;
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

/** `key` finds the button again after a redraw, so that it keeps the focus. */
function button(key, text, onclick, attributes = {}) {
  return make("button", { type: "button", "data-key": key, onclick, ...attributes }, text);
}

/** Solid cards are surely there; dashed ones may be. */
function pile([low, high]) {
  const sure = Math.min(low, high === low ? DRAWN_BLANKS : DRAWN_BLANKS - 3);
  const maybe = Math.min(high === null ? 1 : high - low, DRAWN_BLANKS - sure);
  const cards = Array.from({ length: sure + maybe }, (_, index) =>
    make("span", { class: index < sure ? "blank" : "blank maybe" }),
  );
  if (high === null) cards.at(-1).textContent = "?";
  else if (high > cards.length) cards.at(-1).textContent = high;
  return cards.length ? cards : ["no blank cards"];
}

/**
 * The blank cards of one gap and their controls. It changes in place: a redraw when a field loses the focus would
 * swallow the click or the Tab that took the focus away.
 */
function gapEditor(place, where, gap, { cards: limit, simple }, onChange) {
  let kind = kindOf(gap);
  const set = (next, nextKind = kind) => {
    const changed = !same(gap, next);
    [gap, kind] = [next, nextKind];
    refresh();
    if (changed) onChange(gap);
  };
  const step = (by) => set(stepped(gap, kind, by, limit), kind === "unknown" ? "exact" : kind);
  const typed = (field) => {
    if (!field.value || !field.reportValidity()) return refresh();
    const count = field.valueAsNumber;
    if (kind === "exact" || kind === "unknown") return set([count, count], "exact");
    if (field === most) return set([Math.min(gap[0], count), count]);
    return set([count, gap[1] === null ? null : Math.max(gap[1], count)]);
  };
  const [fewest, most] = ["fewest", "most"].map((end) =>
    make("input", {
      type: "number",
      inputmode: "numeric",
      min: 0,
      max: limit,
      placeholder: "?",
      "data-key": `${end} ${place}`,
      onchange: (event) => typed(event.target),
    }),
  );
  const choice = make(
    "select",
    {
      "aria-label": `How sure you are of the gap ${where}`,
      "data-key": `kind ${place}`,
      hidden: simple && (kind === "unknown" || kind === "exact"),
      onchange: () => set(asKind(gap, choice.value, limit), choice.value),
    },
    Object.entries(KINDS).map(([value, text]) => make("option", { value }, text)),
  );
  const cards = make("div", { class: "pile", role: "img" });
  const and = make("span", {}, "and");

  function refresh() {
    choice.value = kind;
    fewest.value = kind === "unknown" ? "" : gap[0];
    most.value = gap[1] ?? "";
    fewest.hidden = kind === "most";
    most.hidden = kind !== "most" && kind !== "between";
    and.hidden = kind !== "between";
    fewest.ariaLabel = `${kind === "between" || kind === "least" ? "Fewest blank" : "Blank"} cards ${where}`;
    most.ariaLabel = `Most blank cards ${where}`;
    cards.ariaLabel = gapInWords(gap);
    cards.replaceChildren(...pile(gap));
  }

  refresh();
  const stepper = (sign, by, verb) =>
    button(`${verb} ${place}`, sign, () => step(by), { class: "step", "aria-label": `${verb} a blank card ${where}` });
  return [
    cards,
    make("p", { class: "note", "data-place": place }),
    make("div", { class: "controls" }, choice, fewest, and, most, stepper("−", -1, "Remove"), stepper("+", 1, "Add")),
  ];
}
