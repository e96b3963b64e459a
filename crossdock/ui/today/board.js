// Shows the board's HTML, and sends each tap until the server has heard it. The server decides everything else.
const REST_MS = 700, SLOW_MS = 1500, RESEND_MS = 3000, TOAST_MS = 10000;
// The board shows the time, so it changes each minute.
const SILENT_MS = 75000;

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

class Board {
  constructor(parent) {
    this.root = add(parent, "div", { className: "board" });
    this.body = add(this.root, "div");
    this.toast = add(this.root, "div", { className: "toast", role: "status" });
    Object.assign(this, { unheard: [], restsUntil: new Map(), part: "Doors" });
    this.root.addEventListener("click", ({ target }) => this.click(target.closest("button")?.dataset ?? {}));
    // A button that is replaced under a finger would lose its tap.
    this.root.addEventListener("pointerdown", () => (this.pressedUntil = performance.now() + 1000));
    for (const type of ["click", "pointercancel"]) this.root.addEventListener(type, () => (this.pressedUntil = 0));
  }

  click({ show, action }) {
    if (show) this.part = show;
    if (this.data.told?.problem) this.toldAt = undefined;
    if (action && !this.unheard.some((tap) => tap.action === action)) {
      this.unheard.push({ id: Math.random().toString(36).slice(2), action, day: this.drawn.day, made: Date.now() });
      this.send();
    }
    this.mark();
  }

  send() {
    this.sent = Date.now();
    const taps = this.unheard.map(({ id, action, day, made }) => (
      { id, day, action: JSON.parse(action), seconds: (Date.now() - made) / 1000 }
    ));
    this.report("taps", taps);
  }

  receive(data, report) {
    Object.assign(this, { data, report });
    this.unheard = this.unheard.filter((tap) => !data.heard.includes(tap.id));
    if (this.drawn && data.told && JSON.stringify(data.told) !== this.told) this.toldAt = Date.now();
    this.told = JSON.stringify(data.told);
    this.tick();
  }

  tick() {
    if (this.data.html !== this.drawn?.html && !(performance.now() < this.pressedUntil)) this.draw();
    if (this.unheard.length && Date.now() - this.sent > RESEND_MS) this.send();
    this.mark();
  }

  buttons() {
    return [...this.body.querySelectorAll("[data-action]")];
  }

  // A button that comes to lie where another was rests for a moment, as a finger may be on its way to the other.
  draw() {
    const places = () => this.buttons().map((button) => [button.dataset.action, button.getBoundingClientRect()]);
    const before = this.data.search === this.drawn?.search ? places() : [];
    Object.assign(this, { drawn: this.data, drawnAt: Date.now() });
    this.body.innerHTML = this.data.html;
    this.mark();
    for (const [action, place] of places()) {
      if (before.some(([other, was]) => other !== action && overlap(place, was))) {
        this.restsUntil.set(action, performance.now() + REST_MS);
      }
    }
  }

  mark() {
    if (this.body.querySelector("nav") && !this.body.querySelector(`[data-part=${this.part}]`)) this.part = "Doors";
    for (const node of this.body.querySelectorAll("[data-part], [data-show]")) {
      node.classList.toggle("shown", (node.dataset.part ?? node.dataset.show) === this.part);
    }
    for (const button of this.buttons()) {
      button.classList.toggle("resting", performance.now() < this.restsUntil.get(button.dataset.action));
      button.classList.toggle("sent", this.unheard.some((tap) => tap.action === button.dataset.action));
    }
    this.say(this.news());
  }

  news() {
    if (this.unheard.some((tap) => Date.now() - tap.made > SLOW_MS)) {
      return { text: "Not saved yet. Keep this page open: it keeps trying.", problem: true };
    }
    if (Date.now() - this.drawnAt > SILENT_MS) return { text: "No connection. The board is out of date.", problem: true };
    const { told } = this.data;
    return told && Date.now() - this.toldAt < (told.problem ? Infinity : TOAST_MS) ? told : {};
  }

  say({ text, entry, problem }) {
    if (this.said === `${text} ${entry}`) return;
    this.said = `${text} ${entry}`;
    this.toast.replaceChildren();
    this.toast.classList.toggle("problem", Boolean(problem));
    if (text) add(this.toast, "span", { textContent: text });
    if (!entry) return;
    const undo = add(this.toast, "button", { textContent: "Undo", className: "resting" });
    undo.dataset.action = JSON.stringify(["undo", entry]);
    setTimeout(() => undo.classList.remove("resting"), REST_MS);
  }
}

// Streamlit calls this again whenever the data changes.
export default function ({ data, parentElement, setTriggerValue }) {
  const board = (parentElement.board ??= new Board(parentElement));
  board.receive(data, setTriggerValue);
  clearInterval(board.timer);
  board.timer = setInterval(() => board.tick(), 250);
  return () => clearInterval(board.timer);
}
