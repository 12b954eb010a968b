// Conveniences: rows that can be added, the fields, parts and units that apply, a job's progress, and printing.

function showParts(field) {
  const part = (name) => field.querySelector(`[data-part=${name}]`);
  const kind = part("kind").value;
  const sized = kind !== "readings" && kind !== "exact";
  // A part that holds something stays in sight, so that nothing hidden is ever sent.
  for (const name of ["uncertainty", "dof"]) part(name).hidden = !sized && !part(name).value;
  part("k").hidden = kind !== "U";
  part("value").placeholder = kind === "readings" ? "1.01; 1.03; 0.99" : "value";
  field.querySelector(".parts").hidden = Boolean(part("register")?.value) && !part("value").value;
}

// An earlier calibration brings its own constants, so their fields would be ignored.
function hideSettled(form) {
  const chosen = form.dataset.settling.split(" ").some((name) => form.elements[name].value);
  for (const name of form.dataset.settled.split(" ")) {
    form.querySelectorAll(`.field[data-name=${name}]:not(.row *, .invalid)`).forEach((field) => (field.hidden = chosen));
  }
}

function showUnits() {
  for (const place of document.querySelectorAll("[data-units]")) {
    const chosen = (name) => place.closest(".fields").querySelector(`[data-name=${name}] :is(select, input)`).value.trim();
    const unit = new Map(Object.entries(JSON.parse(place.dataset.units))).get(place.dataset.unitFollows.split(" ").map(chosen).join(" "));
    place.textContent = unit ? ` (${unit})` : "";
  }
}

function addRow(list) {
  const rows = list.querySelector(".rows");
  const markup = list.querySelector("template").innerHTML.replaceAll("__index__", list.dataset.next++);
  rows.insertAdjacentHTML("beforeend", markup);
  rows.lastElementChild.querySelectorAll(".field.quantity").forEach(showParts);
  showUnits();
  rows.lastElementChild.querySelector("input:not([type=hidden]), select").focus();
}

async function follow(box) {
  try {
    const job = await (await fetch(box.dataset.progress)).json();
    if (!job.running) return location.reload();
    box.querySelectorAll("progress").forEach((bar) => (bar.value = job.progress));
    const plot = box.querySelector("img");
    if (plot?.complete) plot.src = `${plot.src.split("?")[0]}?${Date.now()}`;
    box.querySelector("[role=status]").textContent = job.step;
  } catch {
    box.querySelector("[role=status]").textContent = "The server does not answer. Still trying.";
  }
  setTimeout(follow, 500, box);
}

document.addEventListener("change", ({ target }) => {
  const field = target.closest(".field.quantity");
  if (field) showParts(field);
  showUnits();
  if (target.dataset.all) {
    const boxes = target.form.querySelectorAll(`[name=${target.dataset.all}]:not([data-settled-run])`);
    boxes.forEach((box) => (box.checked = target.checked));
  }
  if (target.form?.dataset.settling) hideSettled(target.form);
});
document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add]")) addRow(target.closest("[data-rows]"));
  if (target.matches("[data-remove]")) target.closest(".row").remove();
});
document.querySelectorAll(".field.quantity").forEach(showParts);
showUnits();
document.querySelectorAll("[data-settling]").forEach(hideSettled);
document.querySelectorAll("[data-progress]").forEach(follow);

// What has to be scrolled sideways can be reached by keyboard.
const scrolling = new ResizeObserver((boxes) => {
  for (const { target } of boxes) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
document.querySelectorAll(".scroll").forEach((box) => scrolling.observe(box));

// Paper cannot be unfolded.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open], form *, :has(iframe))");
  folded.forEach((fold) => (fold.open = true));
  addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)), { once: true });
});
