// A multiselect stays open after a choice, and on Replan it would cover the question that follows.
function closeEventList({ target }) {
  const field = document.activeElement;
  if (target.closest?.("[role=option]") && field?.closest(".st-key-event_lists")) setTimeout(() => field.blur());
}
document.addEventListener("click", closeEventList, { capture: true });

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
