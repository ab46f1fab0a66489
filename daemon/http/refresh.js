// Keeps the page current without reloading it, and says so when it cannot.
"use strict";

const PAUSE_MS = 3000;
const PATIENCE_MS = 60000;

let shown = "";
let shownAt = new Date();

function show(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const main = page.querySelector("main");
  if (!main) throw new Error(html);
  for (const details of main.querySelectorAll("details")) {
    details.open = document.querySelector(`#${details.id}[open]`) !== null;
  }
  const focused = document.querySelector("main a:focus");
  document.querySelector("main").replaceWith(main);
  document.title = page.title;
  const link = focused && [...main.querySelectorAll("a")].find((a) => a.href === focused.href);
  if (link) link.focus({ preventScroll: true });
}

async function refresh() {
  const notice = document.getElementById("offline");
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(PATIENCE_MS) });
    const html = await response.text();
    if (html !== shown) show(html);
    shown = html;
    shownAt = new Date();
    notice.hidden = true;
  } catch {
    notice.querySelector("time").textContent = shownAt.toLocaleString();
    notice.hidden = false;
  }
}

async function tick() {
  if (!document.hidden) await refresh();
  setTimeout(tick, PAUSE_MS);
}

setTimeout(tick, PAUSE_MS);
