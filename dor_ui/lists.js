// Streamlit's select boxes close their list, and forget what was typed, at any scroll of the page. But typing in a box
// at the edge of the window makes the browser scroll to it. So while the box is in sight, the list hears of no scroll.
if (!window.dorKeepsListsOpen) {
  window.dorKeepsListsOpen = true;
  window.addEventListener("scroll", (event) => {
    const box = document.querySelector('[role="combobox"][aria-expanded="true"]');
    if (!box || event.target === box || !event.target.contains(box)) return;
    const { top, bottom } = box.getBoundingClientRect();
    if (bottom > 0 && window.innerHeight > top) event.stopImmediatePropagation();
  }, true);
}
