// Lets the bars of the Plotly Gantt chart be dragged. It draws above the chart and never redraws it, so a drag costs
// the same on any day. It reports a tap or a drop; the server checks the move and sends the chart again.
const SLOP_PIXELS = 5, HOLD_MS = 250, EDGE_PIXELS = 30;

// The slots for which the truck would hold a door from that start, as the server has them.
function lengthFrom(truck, start) {
  return truck.lengths.findLast(([since]) => since <= start)[1];
}

// The runs of starts at which the truck fits a door: its own open starts, less the door's closures and other trucks.
function freeStarts(board, truck, lane) {
  const others = board.trucks.filter((other) => other.lane === lane && other !== truck);
  const taken = [...board.doors[lane].closed, ...others.map((other) => [other.first, other.last])];
  const isRun = ([a, b]) => a <= b;
  return truck.lengths.flatMap(([since, length], k) => {
    const until = truck.lengths[k + 1]?.[0] ?? Infinity;
    let runs = truck.starts.map(([a, b]) => [Math.max(a, since), Math.min(b, until - 1)]).filter(isRun);
    for (const [from, to] of taken) {
      runs = runs.flatMap(([a, b]) => [[a, Math.min(b, from - length)], [Math.max(a, to + 1), b]]).filter(isRun);
    }
    return runs;
  });
}

// The slots that those starts would take. Around a break the runs overlap, and would show as darker patches.
function covered(truck, runs) {
  const joined = [];
  for (const [a, b] of runs) {
    const last = b + lengthFrom(truck, b) - 1, before = joined.at(-1);
    if (before && a <= before[1]) before[1] = last;
    else joined.push([a, last]);
  }
  return joined;
}

function clock(board, slot) {
  const [at, before, after] = board.clockChange ?? [0, 0, 0], two = (n) => String(n).padStart(2, "0");
  const minute = board.startMinutes + (slot - 1) * board.slotMinutes, wall = minute + (minute < at ? before : after);
  const turn = at + after <= wall && wall < at + before ? (minute < at ? " (1st)" : " (2nd)") : "";
  return `${two(Math.floor(wall / 60) % 24)}:${two(wall % 60)}${turn}`;
}

// The chart's plotting area on the screen, and its scales. Lane 0 is the first door, drawn at y = 1.
function frameOf(chart) {
  const plot = chart?.querySelector(".js-plotly-plot"), box = plot?.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (!box) return null;
  const [since, until] = plot.layout.xaxis.range, [bottom, top] = plot.layout.yaxis.range;
  const slotPixels = box.width / (until - since), lanePixels = box.height / (bottom - top);
  return {
    box, since, until, lanePixels,
    timeAt: (x) => since + (x - box.left) / slotPixels,
    laneAt: (y) => Math.round(top + (y - box.top) / lanePixels) - 1,
    place: (element, lane, first, slots) => Object.assign(element.style, {
      transform: `translate(${(first - 1 - since) * slotPixels}px, ${(lane + 0.56 - top) * lanePixels}px)`,
      width: `${slots * slotPixels}px`,
      height: `${0.88 * lanePixels}px`,
    }),
  };
}

function add(parent, className) {
  return parent.appendChild(Object.assign(document.createElement("div"), { className }));
}

class Drag {
  constructor(board, chart, truck, event) {
    Object.assign(this, { board, chart, truck, origin: event, lane: truck.lane, first: truck.first });
    this.grip = frameOf(chart).timeAt(event.clientX) - truck.first;
  }

  lift() {
    if (this.layer || !this.truck.starts) return;
    const { board, truck } = this, frame = frameOf(this.chart);
    this.layer = add(document.body, "drag-layer");
    this.chart.dataset.dragging = "";
    this.free = new Map(board.doorSets[truck.doorSet].map((lane) => [lane, freeStarts(board, truck, lane)]));
    const places = add(this.layer, "drag-places");
    for (const [lane, runs] of this.free) {
      for (const [a, b] of covered(truck, runs)) frame.place(add(places, "drag-place"), lane, a, b - a + 1);
    }
    this.ghost = add(this.layer, "drag-ghost");
    this.label = add(this.ghost, "drag-label");
    this.follow(this.origin);
  }

  follow({ clientX, clientY }) {
    const { board, truck } = this, frame = frameOf(this.chart);
    if (!frame) return;
    const { left, top, width, height } = frame.box, within = (value, a, b) => Math.max(a, Math.min(b, value));
    Object.assign(this.layer.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
    this.lane = within(frame.laneAt(clientY), 0, board.doors.length - 1);
    this.first = within(Math.round(frame.timeAt(clientX) - this.grip), Math.max(1, frame.since + 2 - lengthFrom(truck, truck.first)), frame.until);
    frame.place(this.ghost, this.lane, this.first, lengthFrom(truck, this.first));
    this.ghost.dataset.fits = Boolean(this.free.get(this.lane)?.some(([a, b]) => a <= this.first && this.first <= b));
    this.ghost.dataset.side = clientX > left + width / 2 ? "right" : "left";
    this.label.textContent = `${truck.name} · ${board.doors[this.lane].name} · ${clock(board, this.first)}`;
    const scroll = clientY < EDGE_PIXELS ? -1 : clientY > innerHeight - EDGE_PIXELS ? 1 : 0;
    if (scroll) this.chart.closest("[data-testid=stMain]").scrollBy(0, 12 * scroll);
  }

  end() {
    clearTimeout(this.hold);
    this.layer?.remove();
    delete this.chart.dataset.dragging;
  }
}

function listen(state, signal) {
  const on = (type, act) => document.addEventListener(type, act, { capture: true, passive: false, signal });
  const chartOf = (event) => event.target.closest?.(".st-key-gantt .draglayer")?.closest(".st-key-gantt");
  const truckAt = (event) => {
    const frame = frameOf(chartOf(event));
    if (!frame) return undefined;
    const lane = frame.laneAt(event.clientY), slot = Math.ceil(frame.timeAt(event.clientX));
    return state.board.trucks.findLast((truck) => truck.lane === lane && truck.first <= slot && slot <= truck.last);
  };
  let drag = null;
  const cancel = () => {
    drag?.end();
    drag = null;
  };

  on("pointerdown", (event) => {
    cancel();
    const truck = event.button === 0 && truckAt(event);
    if (!truck) return;
    drag = new Drag(state.board, chartOf(event), truck, event);
    // A finger that moves up or down at once is scrolling; one that rests first has taken hold.
    if (event.pointerType !== "mouse") drag.hold = setTimeout(() => drag.lift(), HOLD_MS);
  });
  on("pointermove", (event) => {
    if (!drag) {
      if (chartOf(event)) event.target.style.cursor = truckAt(event)?.starts ? "grab" : "default";
      return;
    }
    const across = Math.abs(event.clientX - drag.origin.clientX), down = Math.abs(event.clientY - drag.origin.clientY);
    if (Math.max(across, down) > SLOP_PIXELS) {
      drag.hasMoved = true;
      clearTimeout(drag.hold);
      if (event.pointerType === "mouse" || across > down) drag.lift();
    }
    if (drag.layer && drag.hasMoved) drag.follow(event);
  });
  on("pointerup", () => {
    if (!drag) return;
    const { truck, lane, first, board } = drag, isMove = lane !== truck.lane || first !== truck.first;
    const place = isMove ? { door: board.doors[lane].name, slot: first } : {};
    state.report("gesture", { side: truck.side, truck: truck.name, ...place });
    cancel();
  });
  on("pointercancel", cancel);
  on("keydown", (event) => event.key === "Escape" && cancel());
  on("touchmove", (event) => drag?.layer && event.cancelable && event.preventDefault());
  on("contextmenu", (event) => drag && event.preventDefault());
  // Plotly would start a drag of its own, and work out a hover at every step of ours.
  for (const type of ["mousedown", "touchstart"]) on(type, (event) => chartOf(event) && event.stopPropagation());
  on("mousemove", (event) => drag && event.stopPropagation());
  signal.addEventListener("abort", cancel);
}

// On a tall chart, a truck that was found by name may be above or below the screen.
function scrollToLane(lane) {
  const chart = document.querySelector(".st-key-gantt"), frame = frameOf(chart);
  if (!frame || (frame.laneAt(EDGE_PIXELS) < lane && lane < frame.laneAt(innerHeight - 4 * EDGE_PIXELS))) return;
  chart.closest("[data-testid=stMain]").scrollBy({ top: (lane - frame.laneAt(innerHeight / 2)) * frame.lanePixels, behavior: "smooth" });
}

// Streamlit calls this again whenever the data changes.
export default function ({ data, parentElement, setTriggerValue }) {
  const state = (parentElement.dragState ??= {});
  if (data.found && state.board && data.found.search !== state.board.found?.search) scrollToLane(data.found.lane);
  Object.assign(state, { board: data, report: setTriggerValue });
  if (!state.listening || state.listening.signal.aborted) listen(state, (state.listening = new AbortController()).signal);
  return () => state.listening.abort();
}
