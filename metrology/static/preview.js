// Sends a field's files as soon as they are chosen, and shows what the server understood of them.
{
  const address = document.currentScript.dataset.address;
  const latest = new WeakMap();

  async function preview(field) {
    const box = field.querySelector("[data-layout]");
    const chooser = field.querySelector("[type=file]");
    const sent = new FormData();
    for (const [name, value] of new FormData(chooser.form)) {
      const own = name === box.dataset.field || name.startsWith(`${box.dataset.field}-`);
      if (own || name === "csrfmiddlewaretoken") sent.append(name, value);
    }
    sent.append("field", box.dataset.field);
    sent.append("layout", box.dataset.layout);
    latest.set(box, sent);
    box.ariaBusy = "true";
    // Without an answer the files stay in the chooser, and go with the form.
    const answer = await fetch(address, { method: "POST", body: sent }).catch(() => null);
    const markup = answer?.ok && !answer.redirected ? await answer.text() : null;
    if (latest.get(box) !== sent) return;
    box.ariaBusy = null;
    if (markup === null) return;

    const focused = box.contains(document.activeElement) && document.activeElement.name;
    const folds = () => [...box.querySelectorAll("details")];
    const name = (fold) => fold.closest(".understood").dataset.prefix + fold.parentElement.tagName;
    const open = new Set(folds().filter((fold) => fold.open).map(name));
    const dropped = [...box.querySelectorAll("[type=checkbox]:not(:checked)")].map((tick) => tick.value);
    box.innerHTML = markup;
    for (const tick of box.querySelectorAll("[type=checkbox]")) tick.checked = !dropped.includes(tick.value);
    chooser.value = "";
    box.dispatchEvent(new Event("input", { bubbles: true })); // the form now holds other files
    for (const fold of folds()) fold.open ||= open.has(name(fold));
    [...box.querySelectorAll("select")].find((select) => select.name === focused)?.focus();
  }

  function readAlike(model) {
    for (const panel of model.parentElement.querySelectorAll(".understood")) {
      for (const select of model.querySelectorAll("select")) {
        const twin = select.form.elements[select.name.replace(model.dataset.prefix, panel.dataset.prefix)];
        if (twin) twin.value = select.value;
      }
    }
    preview(model.closest(".field"));
  }

  async function downloadSample(button) {
    const name = button.closest(".field").querySelector("[data-layout]").dataset.field;
    const row = name.slice(0, name.lastIndexOf("-"));
    const typed = (control) => button.form.elements[control]?.value ?? "";
    const celsius = typed(`${row}-temperature-value`) || typed("conditions-temperature-value");
    const link = Object.assign(document.createElement("a"), { download: "" });
    link.href = button.form.dataset.samples.replace("KEY", name.slice(row.length + 1));
    link.search = new URLSearchParams({ lot: typed(row === "inputs" ? "samples-0-lot" : `${row}-lot`), celsius });
    link.click();
    const about = await fetch(`${link.href}&about`, { redirect: "error" }).catch(() => null);
    if (about?.ok) button.nextElementSibling.textContent = await about.text();
  }

  document.addEventListener("change", ({ target }) => {
    const field = target.closest(".field:has([data-layout])");
    if (field && target.type !== "checkbox") preview(field);
  });
  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-sample]")) downloadSample(target);
    if (target.matches("[data-alike]")) readAlike(target.closest(".understood"));
  });
  for (const field of document.querySelectorAll(".field:has([data-layout])")) {
    if (field.querySelector(".kept") || field.querySelector("textarea").value.trim()) preview(field);
  }
}
