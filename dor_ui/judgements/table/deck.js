// The rules of the table, with no drawing. A deck is { levels, hand, zero }. A level is { units, gap, dividers },
// best first. Its gap is the [fewest, most] blank cards below it, with null for no upper end.

const UNSIZED = [0, null];
const KINDS = { unknown: "any gap", exact: "exactly", between: "between", least: "at least", most: "at most" };

const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);
const placeOf = (deck, unit) => deck.levels.findIndex((level) => level.units.includes(unit));
const names = (level) => level.units.join(" and ");
const byName = (first, second) => first.localeCompare(second);
const countDividers = (deck) => deck.levels.reduce((count, level) => count + level.dividers, 0);
const blanks = (count) => `${count} blank card${count === 1 ? "" : "s"}`;

function kindOf([low, high]) {
  if (high === null) return low ? "least" : "unknown";
  if (low === high) return "exact";
  return low ? "between" : "most";
}

function gapInWords([low, high]) {
  return {
    unknown: "an unknown number of blank cards",
    exact: blanks(low),
    between: `${low} to ${high} blank cards`,
    least: `at least ${blanks(low)}`,
    most: `at most ${blanks(high)}`,
  }[kindOf([low, high])];
}

/** The gap of another kind that is nearest to this one. */
function asKind([low, high], kind, limit) {
  const count = high === null ? low : low ? Math.round((low + high) / 2) : high;
  return {
    unknown: UNSIZED,
    exact: [count, count],
    between: [low, high !== null && high > low ? high : Math.min(low + 2, limit)],
    least: [low || count || 1, null],
    most: [0, high || count || 1],
  }[kind];
}

/** One blank card more or fewer. A range moves as a whole, and an unsized gap becomes a count. */
function stepped([low, high], kind, step, limit) {
  const move = (count) => Math.min(Math.max(count + step, 0), limit);
  if (kind === "unknown") return [move(0), move(0)];
  return [kind === "most" ? 0 : move(low), high === null ? null : move(high)];
}

/** When the level between two gaps goes, its card counts as a blank one, so the others stay as far apart. */
function joined([low, high], [nextLow, nextHigh], rules) {
  if (rules.reading !== "cardinal" || (same([low, high], UNSIZED) && same([nextLow, nextHigh], UNSIZED))) return UNSIZED;
  const most = high === null || nextHigh === null || high + nextHigh >= rules.cards ? null : high + nextHigh + 1;
  return [Math.min(low + nextLow + 1, rules.cards), most];
}

/**
 * The deck after `unit` goes to a target: { to: "hand" }, { to: "away" }, { to: "tie", place }, or
 * { to: "slot", place, under }. A slot lies above the level at `place`, over or under the blank cards there.
 */
function moved(deck, unit, target, rules) {
  const from = placeOf(deck, unit);
  const levels = deck.levels.map((level) => ({ ...level, units: level.units.filter((other) => other !== unit) }));
  const hand = deck.hand.filter((other) => other !== unit);
  if (target.to === "slot" && from >= 0 && !levels[from].units.length) {
    // A change of order leaves the blank cards and the dividers where they lie.
    const order = levels.map((level) => level.units).toSpliced(target.place, 0, [unit]);
    const rest = order.filter((units) => units.length);
    return { ...deck, levels: rest.map((units, place) => ({ ...levels[place], units })) };
  }
  if (target.to === "hand") hand.push(unit);
  if (target.to === "tie") levels[target.place].units.push(unit);
  if (target.to === "slot") {
    const level = { units: [unit], gap: UNSIZED, dividers: 0 };
    const above = levels[target.place - 1];
    if (above && !target.under) {
      Object.assign(level, { gap: above.gap, dividers: above.dividers });
      Object.assign(above, { gap: UNSIZED, dividers: 0 });
    }
    levels.splice(target.place, 0, level);
  }
  const empty = levels.findIndex((level) => !level.units.length);
  if (empty > 0) {
    const [above, gone] = levels.slice(empty - 1);
    above.gap = joined(above.gap, gone.gap, rules);
    above.dividers = Math.max(above.dividers, gone.dividers);
  }
  const rest = levels.filter((level) => level.units.length);
  // Under the last card, a divider would part nothing.
  if (empty >= 0 && rest.length) rest.at(-1).dividers = 0;
  return { ...deck, hand: hand.sort(byName), levels: rest };
}

function positionInWords(deck, unit) {
  const place = placeOf(deck, unit);
  if (place < 0) return deck.hand.includes(unit) ? "in your hand" : "put away";
  const others = deck.levels[place].units.filter((other) => other !== unit);
  return `place ${place + 1} of ${deck.levels.length}${others.length ? `, tied with ${others.join(" and ")}` : ""}`;
}
