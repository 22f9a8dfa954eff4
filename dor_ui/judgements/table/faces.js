// The figures on the cards. The cards share one row of headings, so a long name is written once and the eye can run
// down a column. A line is [title, measure, figures, pillar], and a figure is [text, standing, is filled in].

const UPRIGHT_HEADINGS = 5;
const NO_FIGURE = ["", null, false];

const withMeasure = ([title, measure]) => (measure ? `${title} (${measure})` : title);
const inFull = ([text, , filled]) => (filled ? `${text} (filled in)` : text);

/** The faces of every card seen so far: Undo may bring one back before the server has sent its figures again. */
class Faces {
  known = new Map();

  take(faces) {
    Object.assign(this, faces);
    for (const line of [...faces.parts, ...faces.indicators]) {
      faces.units.forEach((unit, place) => this.known.set(this.slot(line, unit), line[2][place]));
    }
  }

  slot = ([title, , , pillar], unit) => JSON.stringify([this.period, pillar, title, unit]);
  figure = (line, unit) => this.known.get(this.slot(line, unit)) ?? NO_FIGURE;

  headings() {
    const slanted = this.parts.length > UPRIGHT_HEADINGS;
    const heading = (line) =>
      make("span", { title: withMeasure(line) }, make("span", {}, slanted ? line[0] : withMeasure(line)));
    return make("div", { class: `profile headings${slanted ? " slanted" : ""}` }, this.parts.map(heading));
  }

  profile(unit) {
    const cells = this.parts.map((line) => {
      const figure = this.figure(line, unit);
      const words = `${withMeasure(line)}: ${inFull(figure)}`;
      return make("span", { class: "cell", role: "img", title: words, "aria-label": words }, gauge(figure));
    });
    return make("div", { class: "profile" }, cells);
  }

  /** Every indicator in full, with a column for each card. */
  sheet(units) {
    const rows = this.indicators.flatMap((line, place) => [
      line[3] !== (this.indicators[place - 1]?.[3] ?? "") &&
        make("tr", {}, make("th", { class: "pillar", colspan: units.length + 1 }, line[3] || "Others")),
      make(
        "tr",
        {},
        make("th", { scope: "row" }, withMeasure(line)),
        units.map((unit) => make("td", {}, gauge(this.figure(line, unit)))),
      ),
    ]);
    const head = make("tr", {}, make("td"), ...units.map((unit) => make("th", { scope: "col" }, unit)));
    const table = make("table", {}, make("thead", {}, head), make("tbody", {}, rows));
    return make("div", { class: "sheet", tabindex: 0, role: "region", "aria-label": "Full figures" }, table);
  }

  get note() {
    const filled = [...this.parts, ...this.indicators].some((line) => line[2].some((figure) => figure[2]));
    return `A longer bar is better. ${this.legend}${filled ? " A figure in italics is filled in." : ""}`;
  }
}

function gauge([text, standing, filled]) {
  const bar = make("span", { class: "bar" }, make("span"));
  bar.firstChild.style.width = standing === null ? 0 : `${6 + 94 * standing}%`;
  const size = text.length > 5 ? " long" : "";
  return [make("span", { class: `value${filled ? " filled" : ""}${size}` }, text), bar];
}
