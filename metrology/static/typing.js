// Sends the form to the server as it is typed, so that a closed tab or a flat battery loses nothing.
{
  const form = document.querySelector("[data-kept-as-typed]");
  const state = form.querySelector(".kept-state");
  const typed = () => new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string"));
  const PAUSE = 800; // ms
  let kept = String(typed());
  let timer;
  let sending = Promise.resolve(); // one after the other, so that an older state never overtakes a newer

  async function keep() {
    const body = typed();
    const sent = String(body);
    if (sent === kept) return;
    body.append("keep", "");
    try {
      const { refusal } = await (await fetch(location.pathname, { method: "POST", body })).json();
      state.textContent = refusal ? `Not kept. ${refusal}` : `Kept at ${new Date().toTimeString().slice(0, 5)}`;
      if (refusal) return;
      kept = sent;
      history.replaceState(null, "", `?resume=${form.elements.form_key.value}`);
    } catch {
      state.textContent = "Not kept: the server does not answer. Still trying.";
      soon(5000);
    }
  }

  function soon(delay) {
    clearTimeout(timer);
    timer = setTimeout(() => (sending = sending.then(keep)), delay);
  }

  if ("repeats" in form.dataset) [...form.querySelectorAll("[data-part=value]")].find((one) => !one.value)?.focus();
  for (const kind of ["input", "change", "click"]) form.addEventListener(kind, () => soon(PAUSE));
  form.addEventListener("submit", () => clearTimeout(timer));
  document.addEventListener("visibilitychange", () => soon(0));
}
