// A chart as a picture that stands alone: its title above it, and its note and source below. Made in the browser.
const PICTURE = { width: 900, margin: 24, ink: "#1B2733", faint: "#55616D", font: "Arial, Helvetica, sans-serif" };
// Safari draws no canvas of more pixels than this.
const MOST_PIXELS = 16e6;

function svgElement(name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

function linesOf(text, font, width) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = font;
  const lines = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

// `colours` maps those of a dark theme back, since a picture is always on white.
async function drawnOnWhite(plot, { config, template, colours }, width) {
  const recolour = (key, value) => (typeof value === "string" && Object.hasOwn(colours, value) ? colours[value] : value);
  const recoloured = (part) =>
    part?.colorscale ? { ...part, colorscale: JSON.parse(JSON.stringify(part.colorscale), recolour) } : part;
  const data = plot.data.map((trace) => ({ ...recoloured(trace), selectedpoints: null }));
  const layout = { ...plot.layout, template, font: { family: PICTURE.font, color: PICTURE.ink } };
  if (layout.coloraxis) layout.coloraxis = recoloured(layout.coloraxis);
  const size = { width, height: plot.layout.height };
  const text = await window.Plotly.toImage({ data, layout, config }, { format: "svg", imageDataOnly: true, ...size });
  return new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
}

async function pictureOf(plot, about) {
  const { width, margin, font } = PICTURE;
  const picture = svgElement("svg", { width, "font-family": font });
  picture.append(svgElement("rect", { width: "100%", height: "100%", fill: "white" }));
  let y = margin;

  function write(text, size, weight, fill) {
    for (const line of linesOf(text, `${weight} ${size}px ${font}`, width - 2 * margin)) {
      const element = svgElement("text", { x: margin, y: y + size, "font-size": size, "font-weight": weight, fill });
      // XML has no way to hold a control character.
      element.textContent = line.replace(/\p{Cc}/gu, "");
      picture.append(element);
      y += Math.round(1.35 * size);
    }
    y += 6;
  }

  write(about.title, 18, "bold", PICTURE.ink);
  const chart = await drawnOnWhite(plot, about, width - 2 * margin);
  chart.setAttribute("x", margin);
  chart.setAttribute("y", y);
  picture.append(chart);
  y += Number(chart.getAttribute("height")) + 6;
  for (const text of [about.note, about.source]) write(text, 12, "normal", PICTURE.faint);
  const height = y + margin / 2;
  picture.setAttribute("height", height);
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
}

async function asPng(svg) {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode();
  const scale = Math.min(2, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [scale * image.width, scale * image.height];
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}

// `about` is what `Chart.picture` gives, and `format` is "png" or "svg".
async function savePicture(plot, about, format) {
  const svg = await pictureOf(plot, about);
  const link = document.createElement("a");
  link.href = URL.createObjectURL(format === "png" ? await asPng(svg) : svg);
  link.download = `${about.name}.${format}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
