// Every screen works without this. It keeps parts of a screen live, and sends forms so that a mistake loses nothing typed.
// All markup that it inserts was written, and escaped, by the server.
"use strict";

const fragment = { "Seine-Fragment": "1" };
const focusable = "a, button, input";
const shown = new Map([...document.querySelectorAll("[data-live]")].map(part => [part.id, part.innerHTML]));

function say(place, text) {
  const note = Object.assign(document.createElement("p"), { className: "note bad", role: "alert", textContent: text });
  place.replaceChildren(note);
}

async function refresh() {
  const response = await fetch(location.href, { headers: fragment });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const [id, html] of shown) {
    const [part, next] = [document.getElementById(id), fresh.getElementById(id)];
    const isSelected = !getSelection().isCollapsed && getSelection().containsNode(part, true);
    const isInUse = isSelected || part.querySelector(":active, [aria-busy]");
    if (next && next.innerHTML !== html && !isInUse) {
      const focused = [...part.querySelectorAll(focusable)].indexOf(document.activeElement);
      shown.set(id, part.innerHTML = next.innerHTML);
      part.querySelectorAll(focusable)[focused]?.focus({ preventScroll: true });
    }
  }
}

async function keepLive() {
  for (const toast = document.getElementById("toast"); shown.size > 0;) {
    await new Promise(wake => setTimeout(wake, document.querySelector("[data-pending]") ? 300 : 1500));
    if (!document.hidden) {
      await refresh().then(
        () => toast.querySelector("[data-offline]")?.remove(),
        () => { say(toast, "The server does not answer."); toast.firstChild.dataset.offline = ""; });
    }
  }
}

async function send(form, button) {
  const place = form.querySelector(".result") ?? document.getElementById("toast");
  const upload = form.querySelector("[data-most]");
  if (upload && [...upload.files].reduce((sum, file) => sum + file.size, 0) > upload.dataset.most) {
    return say(place, `That is too large. An upload may have ${upload.dataset.most >> 20} MiB.`);
  }

  form.ariaBusy = "true";
  try {
    const body = upload ? new FormData(form) : new URLSearchParams(new FormData(form));
    const action = button?.getAttribute("formaction") ?? form.getAttribute("action");
    const response = await fetch(action, { method: "POST", headers: fragment, body });
    if (response.headers.has("Location")) {
      return location.assign(response.headers.get("Location"));
    }

    place.innerHTML = await response.text();
    place.scrollIntoView({ block: "nearest" });
  } catch {
    say(place, "The server does not answer. Try again.");
  } finally {
    form.ariaBusy = null;
  }
}

document.addEventListener("submit", event => {
  const form = event.target;
  if (form.getAttribute("method") === "post") {
    event.preventDefault();
    if (!form.ariaBusy && (!form.dataset.confirm || confirm(form.dataset.confirm))) {
      send(form, event.submitter);
    }
  }
});

document.addEventListener("keydown", event => {
  if (event.key === "Escape") {
    document.getElementById("toast").replaceChildren();
  } else if (event.key === "/" && !event.ctrlKey && !event.metaKey && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    const box = document.querySelector("[role=search] input");
    box ? box.select() : location.assign("/search");
  }
});

keepLive();
