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
  const keyOf = (details) => details.id || details.className;
  const opened = [...document.querySelectorAll("main details[open]")].map(keyOf);
  for (const details of main.querySelectorAll("details")) {
    details.open = opened.includes(keyOf(details));
  }
  const scrolled = [...document.querySelectorAll("main .scroll")].map((box) => box.scrollLeft);
  const focused = document.querySelector("main a:focus");
  document.querySelector("main").replaceWith(main);
  document.title = page.title;
  main.querySelectorAll(".scroll").forEach((box, i) => (box.scrollLeft = scrolled[i] || 0));
  const link = focused && [...main.querySelectorAll("a")].find((a) => a.href === focused.href);
  if (link) link.focus({ preventScroll: true });
  document.dispatchEvent(new Event("patina:shown"));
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

document.addEventListener("patina:changed", refresh);
setTimeout(tick, PAUSE_MS);
