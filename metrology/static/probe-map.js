// A map of the array on which probes are given to samples. It only writes each sample's "Probes" field.

const map = document.querySelector("[data-probe-map]");
const list = map.closest("[data-rows]");
const UNIT = 10;
let statuses = Array(60).fill("good");
let current = null;

const rows = () => [...list.querySelectorAll(".rows .row")];
const field = (row) => row.querySelector("[name$=-probes]");
const colour = (row) => `hsl(${(205 + 137.5 * rows().indexOf(row)) % 360} 65% 86%)`;

function name(row) {
  const lot = row.querySelector("[name$=-lot]");
  const code = lot.value ? lot.selectedOptions[0].text.split(":")[0] : "";
  return row.querySelector("[name$=-name]").value || code || `Sample ${rows().indexOf(row) + 1}`;
}

function probesOf(row) {
  const numbers = new Set();
  for (const [, from, to] of field(row).value.matchAll(/(\d+)(?:\s*[-–]\s*(\d+))?/g)) {
    for (let number = +from; number <= Math.min(+(to ?? from), 1000); number++) numbers.add(number);
  }
  return numbers;
}

function write(row, numbers) {
  const starts = [...numbers].filter((number) => !numbers.has(number - 1)).sort((a, b) => a - b);
  const spans = starts.map((from) => {
    let to = from;
    while (numbers.has(to + 1)) to++;
    return to > from ? `${from}-${to}` : `${from}`;
  });
  field(row).value = spans.join(", ");
}

// Gives the probes to the current sample, or takes them back if it has them all.
function toggle(numbers) {
  if (!current) return;
  const giving = !numbers.every((number) => probesOf(current).has(number));
  for (const row of rows()) {
    const own = probesOf(row);
    const before = own.size;
    numbers.forEach((number) => (giving && row === current ? own.add(number) : own.delete(number)));
    if (own.size !== before) write(row, own);
  }
  draw();
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function probeButton(number, owners) {
  const status = statuses[number - 1];
  const text = status === "good" ? owners.map(name).join(", ") : status;
  const properties = { type: "button", id: `probe-${number}`, className: `probe ${status}`, onclick: () => toggle([number]) };
  const button = element("button", properties, `${number}`, element("small", {}, text || "\u00a0"));
  button.ariaLabel = `Probe ${number}: ${text || "free"}`;
  button.classList.toggle("twice", owners.length > 1);
  if (owners.length && status === "good") button.style.background = colour(owners[0]);
  return button;
}

function draw() {
  if (!rows().includes(current)) current = rows().at(-1);
  const focused = map.contains(document.activeElement) && document.activeElement.id;
  const assigned = rows().map((row) => [row, probesOf(row)]);
  const grid = element("div", { className: "probe-map" });
  for (let first = 1; first <= statuses.length; first += UNIT) {
    const unit = Array.from({ length: Math.min(UNIT, statuses.length - first + 1) }, (_, index) => first + index);
    grid.append(element("button", { type: "button", id: `unit-${first}`, onclick: () => toggle(unit) }, `Unit ${(first - 1) / UNIT + 1}`));
    for (const number of unit) grid.append(probeButton(number, assigned.filter(([, own]) => own.has(number)).map(([row]) => row)));
  }
  const choice = element("select", { id: "probe-owner", onchange: () => (current = rows()[choice.selectedIndex]) });
  choice.append(...rows().map((row) => new Option(name(row), "", false, row === current)));
  const label = element("label", {}, "Click a probe or a unit to give it to ", choice);
  map.replaceChildren(label, element("div", { className: "scroll" }, grid));
  if (focused) document.getElementById(focused).focus();
}

async function loadStatuses() {
  const run = document.querySelector("[name=uses-sensor], [name=uses-base]").value;
  const found = run ? (await (await fetch(map.dataset.probeMap.replace("/0/", `/${run}/`))).json()).statuses : [];
  statuses = found.length ? found : Array(60).fill("good");
  draw();
}

for (const event of ["input", "focusin"]) {
  list.querySelector(".rows").addEventListener(event, ({ target }) => {
    current = target.closest(".row");
    draw();
  });
}
new MutationObserver(draw).observe(list.querySelector(".rows"), { childList: true });
document.querySelector("[name=uses-sensor], [name=uses-base]").addEventListener("change", loadStatuses);
loadStatuses();
