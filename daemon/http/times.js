// Shows times of day, and the charts' time axes, in the viewer's zone. The gateway writes UTC.
"use strict";

(() => {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zoneNames = new Intl.DateTimeFormat(undefined, { timeZoneName: "short" });
  const secondsBehindUtc = (date) => 60 * date.getTimezoneOffset();

  // "2025-03-03 09:05 CET"
  window.localTime = (date) => {
    const clock = new Date(date - 1000 * secondsBehindUtc(date)).toISOString();
    const name = zoneNames.formatToParts(date).find((part) => part.type === "timeZoneName");
    return `${clock.slice(0, 10)} ${clock.slice(11, 16)} ${name.value}`;
  };

  // A tick keeps its label, and moves to the moment at which the viewer's clock reads so.
  function moveTicks(values) {
    const [kind, ...ends] = values.dataset.x.split(" ");
    if (kind !== "time") return;
    const [low, high] = ends.map(Number);
    const chart = values.closest(".chart");
    for (const tick of chart.querySelectorAll("[data-place]")) {
      const place = Number(tick.dataset.place);
      const clock = low + place * (high - low);
      const roughly = clock + secondsBehindUtc(new Date(1000 * clock));
      const shift = secondsBehindUtc(new Date(1000 * roughly)) / (high - low);
      tick.style.transform = `translateX(${100 * shift}%)`;
      tick.style.display = place + shift < 0 || place + shift > 1 ? "none" : "";
    }
    const label = chart.querySelector(".x-label");
    label.textContent = label.textContent.replace("(UTC)", `(${zone})`);
  }

  function localise() {
    for (const time of document.querySelectorAll("time[datetime*=T]")) {
      time.textContent = window.localTime(new Date(time.dateTime));
    }
    document.querySelectorAll(".values").forEach(moveTicks);
  }

  if (zone !== "UTC") {
    document.getElementById("zone").textContent = `Times are ${zone}; dates alone are UTC`;
  }
  localise();
  document.addEventListener("patina:shown", localise);
})();
