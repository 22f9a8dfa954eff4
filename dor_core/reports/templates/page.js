const main = document.querySelector("main");
const plots = [...document.querySelectorAll(".plot")];
// What is left inside the margins of both A4 and Letter, in CSS pixels, and what a heading over a chart takes.
const PAGE_HEIGHT = 940;
const HEADING = 70;
// Paper takes smaller type than a screen, and two charts then share a page.
const ON_PAPER = 0.8;
const laterPlots = plots.filter((plot) => !plot.closest(".one-page"));

function fitWidths() {
  for (const plot of plots) {
    if (plot.layout && plot.layout.width !== plot.clientWidth) Plotly.relayout(plot, { width: plot.clientWidth });
  }
}

// What is too tall for a page shrinks as a whole. Squeezing a chart's rows would print its labels over each other.
function fitPages() {
  for (const page of document.querySelectorAll(".one-page")) {
    page.style.zoom = Math.min(1, PAGE_HEIGHT / page.offsetHeight);
  }
  for (const plot of laterPlots.filter((plot) => plot.layout)) {
    const words = plot.parentElement.offsetHeight - plot.layout.height * ON_PAPER;
    plot.style.zoom = Math.min(ON_PAPER, (PAGE_HEIGHT - HEADING - words) / plot.layout.height);
  }
}

// Charts are drawn to a width, so they are drawn again to the paper's.
addEventListener("beforeprint", () => {
  main.classList.add("paper");
  for (const plot of laterPlots) plot.style.zoom = ON_PAPER;
  fitWidths();
  fitPages();
});
addEventListener("afterprint", () => {
  main.classList.remove("paper");
  for (const part of document.querySelectorAll(".one-page, .plot")) part.style.zoom = "";
  fitWidths();
});
addEventListener("resize", fitWidths);
document.getElementById("print").addEventListener("click", () => print());

for (const plot of plots) {
  for (const button of plot.parentElement.querySelectorAll("button")) {
    button.addEventListener("click", () => savePicture(plot, JSON.parse(plot.dataset.picture), button.value));
  }
}

Promise.all(
  plots.map((plot) => {
    const { data, layout } = JSON.parse(plot.nextElementSibling.textContent);
    return Plotly.newPlot(plot, data, { ...layout, width: plot.clientWidth }, { ...config, responsive: false });
  }),
).then(() => {
  fitWidths();
  document.body.dataset.drawn = plots.length;
});
