// A multiselect stays open after a choice, and on Replan it would cover the question that follows.
function closeEventList({ target }) {
  const field = document.activeElement;
  if (target.closest?.("[role=option]") && field?.closest(".st-key-event_lists")) setTimeout(() => field.blur());
}
document.addEventListener("click", closeEventList, { capture: true });

// A select box forgets text that was typed and not chosen, and goes back to its old value without a word.
const BOXES = "[data-testid=stSelectbox], [data-testid=stMultiSelect]";
const OPTIONS = "[role=listbox]:not([data-empty]) [role=option]";
let typed = null, isClickSpent = false;
function noteTyping({ target }) {
  const box = target.closest?.(BOXES);
  if (!box) return;
  delete box.dataset.notTaken;
  typed = target.value.trim() ? { box, field: target, text: target.value.trim() } : null;
}
function tellIfDropped() {
  if (!typed) return false;
  const { box, field, text } = typed;
  typed = null;
  box.dataset.notTaken = `“${text}” was not taken. Choose from the list.`;
  // An option that was typed out in full may be what the box shows once it has been left.
  setTimeout(() => {
    if (field !== document.activeElement && field.value.toLowerCase() === text.toLowerCase()) delete box.dataset.notTaken;
  }, 100);
  return true;
}
function noteKey({ key, target }) {
  if (target !== typed?.field) return;
  if (key === "Escape" || (key === "Enter" && document.querySelector(OPTIONS))) typed = null;
  else if (key === "Enter") tellIfDropped();
}
function notePress({ target }) {
  isClickSpent = false;
  if (target.closest?.("[role=listbox]")) {
    if (!target.closest(OPTIONS)) return;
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
  // The list makes up such an event when it lights an option.
  focusout: ({ target, isTrusted }) => isTrusted && target === typed?.field && tellIfDropped(),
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
