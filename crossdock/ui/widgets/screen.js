// A multiselect stays open after a choice, and on Replan it would cover the question that follows.
function closeEventList({ target }) {
  const field = document.activeElement;
  if (target.closest?.("[role=option]") && field?.closest(".st-key-event_lists")) setTimeout(() => field.blur());
}
document.addEventListener("click", closeEventList, { capture: true });

// A select box forgets text that was typed and not chosen, and goes back to its old value without a word.
const BOXES = "[data-testid=stSelectbox], [data-testid=stMultiSelect]";
let typed = null, isClickSpent = false;
function noteTyping({ target }) {
  const box = target.closest?.(BOXES);
  if (!box) return;
  delete box.dataset.notTaken;
  typed = target.value.trim() ? { box, field: target, text: target.value.trim() } : null;
}
function tellIfDropped() {
  if (!typed) return false;
  const { box, text } = typed;
  typed = null;
  box.dataset.notTaken = `“${text}” was not taken. Choose from the list.`;
  return true;
}
function noteKey({ key, target }) {
  if (target !== typed?.field || !["Enter", "Tab"].includes(key)) return;
  const option = document.getElementById(target.getAttribute("aria-activedescendant"));
  if (option) typed = null;
  else if (key === "Enter") tellIfDropped();
}
function notePress({ target }) {
  isClickSpent = false;
  if (target.closest?.("[role=listbox]")) {
    if (!target.closest("[role=option]")) return;
    typed = null;
    delete document.activeElement?.closest(BOXES)?.dataset.notTaken;
  } else if (!typed?.box.contains(target)) {
    // The button that was pressed would act on the old value.
    isClickSpent = tellIfDropped();
  }
}
function spendClick(event) {
  if (isClickSpent && event.target.closest?.("button")) {
    event.stopPropagation();
    event.preventDefault();
  }
  isClickSpent = false;
}
const LISTENERS = {
  input: noteTyping, keydown: noteKey, pointerdown: notePress, click: spendClick,
  focusout: ({ target }) => target === typed?.field && tellIfDropped(),
};
for (const [name, listener] of Object.entries(LISTENERS)) window.addEventListener(name, listener, { capture: true });

// Reports the page's width when it is far from what the server assumes. Each report reruns the page.
export default function ({ data: assumed, parentElement, setTriggerValue }) {
  parentElement.ruler?.disconnect();
  let timer;
  const ruler = new ResizeObserver(([{ contentRect: { width } }]) => {
    clearTimeout(timer);
    if (width && Math.abs(width - assumed) > 0.08 * assumed) {
      timer = setTimeout(() => setTriggerValue("pixels", Math.round(width)), 150);
    }
  });
  parentElement.ruler = ruler;
  ruler.observe(document.querySelector("[data-testid=stMainBlockContainer]"));
  return () => {
    clearTimeout(timer);
    ruler.disconnect();
  };
}
