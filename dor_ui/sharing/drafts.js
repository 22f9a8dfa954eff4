// A copy of the study in this tab's own storage, which the browser empties when the tab is closed.

const ITEM = "dor:draft";

export default function ({ data, setStateValue }) {
  if (data.asking) {
    let text = "";
    try {
      text = sessionStorage.getItem(ITEM) ?? "";
    } catch {
      // A browser may forbid storage.
    }
    setStateValue("text", text);
    return;
  }
  try {
    // First, so that an older copy never passes for a newer one that did not fit.
    sessionStorage.removeItem(ITEM);
    sessionStorage.setItem(ITEM, data.text);
  } catch {
    // The page that asks for it says that it is gone.
  }
}
