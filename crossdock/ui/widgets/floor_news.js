// Asks for the page to be drawn again when there is news, but not while the planner drags, types or chooses.
const TYPING_MS = 15000;
let isPressed = false, typedAt = -Infinity;
const on = (type, act) => document.addEventListener(type, act, { capture: true });
on("pointerdown", () => (isPressed = true));
on("pointermove", ({ buttons }) => (isPressed = buttons > 0));
for (const type of ["pointerup", "pointercancel"]) on(type, () => (isPressed = false));
on("input", () => (typedAt = performance.now()));
on("focusout", () => (typedAt = -Infinity));
on("keyup", ({ key }) => key === "Enter" && (typedAt = -Infinity));

function isBusy() {
  return isPressed || performance.now() - typedAt < TYPING_MS || document.querySelector("[role=listbox]");
}

// Streamlit calls this again whenever the data changes. It goes on asking, in case a request is lost.
export default function ({ data, parentElement, setTriggerValue }) {
  clearInterval(parentElement.timer);
  if (!data.news) return undefined;
  let askedAt = -Infinity;
  parentElement.timer = setInterval(() => {
    if (isBusy() || performance.now() - askedAt < 5000) return;
    askedAt = performance.now();
    setTriggerValue("ready", true);
  }, 200);
  return () => clearInterval(parentElement.timer);
}
