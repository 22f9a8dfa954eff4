export default function ({ data, parentElement }) {
  const status = parentElement.querySelector("span");
  for (const button of parentElement.querySelectorAll("button")) {
    button.onclick = async () => {
      status.textContent = "";
      try {
        await savePicture(document.querySelector(`.${data.chart} .js-plotly-plot`), data.about, button.value);
      } catch (error) {
        status.textContent = "The picture could not be made. Wait for the chart, and try again.";
        console.error(error);
      }
    };
  }
}
