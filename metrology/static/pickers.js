// Where a field has too many records to list, a box beside it searches them. The field itself holds the choice.

function make(tag, attributes, text = "") {
  const element = document.createElement(tag);
  for (const pair of Object.entries(attributes)) element.setAttribute(...pair);
  element.textContent = text;
  return element;
}

// In a list it becomes the chosen option, and among boxes to tick a ticked one.
function pick(source, value, text) {
  let control = source;
  if (source.options) {
    if (![...source.options].some((option) => option.value === value)) source.add(new Option(text, value), 1);
    source.value = value;
  } else {
    control = source.querySelector(`input[value="${value}"]`);
    if (!control) {
      control = make("input", { type: "checkbox", name: source.querySelector("input").name, value });
      source.appendChild(make("div", {})).appendChild(make("label", {})).append(control, ` ${text}`);
    }
    control.checked = true;
  }
  control.dispatchEvent(new Event("change", { bubbles: true }));
}

let pickers = 0;

function addSearch(source, { search, hint }) {
  const id = `found-${pickers++}`;
  const title = source.closest(".field").querySelector("label, legend").textContent;
  const input = make("input", {
    type: "search", role: "combobox", autocomplete: "off", placeholder: `Find another: ${hint.toLowerCase()}`,
    "aria-label": `${title}: find another`, "aria-controls": id, "aria-expanded": "false", "aria-autocomplete": "list",
  });
  const list = make("ul", { id, role: "listbox", tabindex: -1, "aria-label": title, hidden: "" });
  const status = make("div", { class: "help", role: "status" });
  const box = make("div", { class: "finder" });
  box.append(input, list, status);
  source.after(box);
  let asked = 0, timer, active;

  function activate(option) {
    active?.setAttribute("aria-selected", "false");
    active = option;
    active?.setAttribute("aria-selected", "true");
    active?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", active?.id ?? "");
  }

  // Also disowns the answer that is on its way, so that Enter never takes a match for earlier words.
  function close() {
    asked++;
    clearTimeout(timer);
    activate(null);
    list.replaceChildren();
    list.hidden = true;
    status.textContent = "";
    input.setAttribute("aria-expanded", "false");
  }

  async function find(after = "") {
    const mine = ++asked;
    const found = await fetch(`${search}&${new URLSearchParams({ q: input.value, after })}`)
      .then((response) => response.json())
      .catch(() => null);
    if (mine !== asked) return;
    if (!found) return (status.textContent = "The search failed. Are you still logged in?");
    list.querySelector("[data-after]")?.remove();
    const first = list.children.length;
    const add = (attributes, text) =>
      list.append(make("li", { id: `${id}-${list.children.length}`, role: "option", ...attributes }, text));
    for (const [value, text] of found.choices) add({ "data-value": value }, text);
    status.textContent = found.after ? "Many match. Type more to narrow them." : `${list.children.length || "None"} found.`;
    if (found.after) add({ "data-after": found.after }, "Show more");
    list.hidden = !list.children.length;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(list.children[first]);
  }

  function take(option) {
    if (option.dataset.after) return find(option.dataset.after);
    pick(source, option.dataset.value, option.textContent);
    input.value = "";
    close();
    status.textContent = `Chosen: ${option.textContent}`;
  }

  input.addEventListener("input", () => {
    close();
    if (input.value.trim()) timer = setTimeout(find, 200);
  });
  input.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") active ? activate(active.nextElementSibling ?? active) : find();
    else if (event.key === "ArrowUp") activate(active?.previousElementSibling ?? active);
    else if (event.key === "Enter") active && take(active);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", ({ target }) => target.matches("li") && take(target));
}

function addSearches() {
  for (const control of document.querySelectorAll("[data-search]")) {
    const source = control.options ? control : control.closest("fieldset > div");
    if (!source.nextElementSibling?.matches(".finder")) addSearch(source, control.dataset);
  }
}

addSearches();
// After pages.js, which adds the row.
document.addEventListener("click", ({ target }) => target.matches("[data-add]") && addSearches());
