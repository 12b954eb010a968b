// Keeps a login alive while someone types. Once it has ended, covers the page and keeps what was typed.

const cover = document.querySelector("dialog[data-presence]");
const tokens = () => document.querySelectorAll("[name=csrfmiddlewaretoken]");
let isActive = false;

async function askWhoIsThere() {
  const options = isActive && !cover.open ? { method: "POST", headers: { "X-CSRFToken": tokens()[0].value } } : {};
  isActive = false;
  try {
    const { user, csrf } = await (await fetch(cover.dataset.presence, options)).json();
    if (user !== cover.dataset.user) return cover.showModal();
    tokens().forEach((field) => (field.value = csrf)); // a new login brings a new token
    cover.close();
  } catch {
    // The server does not answer, which says nothing about the login.
  }
}

for (const kind of ["keydown", "pointerdown", "wheel"]) document.addEventListener(kind, () => (isActive = true));
cover.addEventListener("cancel", (event) => event.preventDefault());
cover.querySelector("button").addEventListener("click", askWhoIsThere);
window.addEventListener("focus", askWhoIsThere);
setInterval(askWhoIsThere, 20_000);
