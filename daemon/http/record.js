// Opens the form for the button that was pressed, and sends what it is given to the gateway.
"use strict";

(() => {
  const PATIENCE_MS = 30000;
  const FORECAST_MS = 400; // The gateway usually has its new forecast by then.
  const CONFIRMATION_MS = 4000;
  const WARNING_MS = 30000;

  const byId = (id) => document.getElementById(id);
  const dialog = byId("write");
  const form = dialog.querySelector("form");
  const inputs = form.elements;
  let request = null;

  // The token is kept only while the tab is open. A browser may refuse to keep anything.
  function remembered(storage, key, value) {
    try {
      if (value !== undefined) window[storage].setItem(key, value);
      return window[storage].getItem(key) || "";
    } catch {
      return "";
    }
  }

  function say(id, text) {
    byId(id).textContent = text;
    byId(id).hidden = text === "";
  }

  function showCoating() {
    byId("coating").hidden = inputs.coating.disabled = inputs.finding.value !== "recoated";
  }

  function open(button) {
    const { route, subject, ...fields } = button.dataset;
    request = { route, fields };
    form.reset();
    byId("write-title").textContent = byId("write-submit").textContent = button.textContent;
    byId("write-subject").textContent = subject;
    const asksForFinding = route === "record" && !fields.undo;
    byId("inspection").hidden = byId("inspection").disabled = !asksForFinding;
    const localNow = new Date(Date.now() - new Date().getTimezoneOffset() * 60000);
    inputs.time.max = `${localNow.toISOString().slice(0, 10)}T23:59`;
    inputs.by.value = remembered("localStorage", "patina-by");
    byId("token").value = remembered("sessionStorage", "patina-token");
    showCoating();
    say("write-error", "");
    dialog.showModal();
  }

  async function send() {
    const fields = Object.fromEntries(new FormData(form));
    if (fields.time) fields.time = new Date(fields.time).toISOString();
    const token = byId("token").value.trim();
    if (/[^ -~]/.test(token)) throw new Error("That is not the gateway's token.");
    const response = await fetch(`api/v1/${request.route}`, {
      method: "POST",
      headers: { Authorization: `Bearer ${token}` },
      body: new URLSearchParams({ ...fields, ...request.fields }),
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).catch(() => {
      throw new Error("The gateway did not answer. Look at the page before you try again.");
    });
    if (!response.ok) throw new Error(await response.text());
    remembered("localStorage", "patina-by", fields.by);
    remembered("sessionStorage", "patina-token", token);
    return response.json();
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    byId("write-submit").disabled = true;
    try {
      const { warning } = await send();
      dialog.close();
      say("written", warning ? `Saved. ${warning}` : "Saved.");
      setTimeout(() => say("written", ""), warning ? WARNING_MS : CONFIRMATION_MS);
      setTimeout(() => document.dispatchEvent(new Event("patina:changed")), FORECAST_MS);
    } catch (error) {
      say("write-error", error.message);
    }
    byId("write-submit").disabled = false;
  });
  form.addEventListener("change", showCoating);
  byId("write-cancel").addEventListener("click", () => dialog.close());
  document.addEventListener("click", (event) => {
    const button = event.target.closest("button[data-route]");
    if (button) open(button);
  });
})();
