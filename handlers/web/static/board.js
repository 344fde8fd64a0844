// Fetches the page again every two seconds, counts down in between, and says when the bot is lost.

const EVERY = 2000;
const WARN_BELOW = 5 * 60;
const lost = document.getElementById("lost");
let fetchedAt = performance.now();

function countDown() {
  const passed = (performance.now() - fetchedAt) / 1000;
  for (const clock of document.querySelectorAll("[data-seconds]")) {
    const left = Math.max(0, Math.round(clock.dataset.seconds - passed));
    clock.textContent = lost.hidden ? `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}` : "?";
    clock.classList.toggle("soon", left < WARN_BELOW);
  }
}

async function refresh() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(2 * EVERY) });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    document.querySelector("main").replaceChildren(...page.querySelector("main").childNodes);
    fetchedAt = performance.now();
    lost.hidden = true;
  } catch {
    const since = document.getElementById("now").textContent;
    lost.textContent = `No contact with Toneout since ${since}. This board is out of date.`;
    lost.hidden = false;
  }
  countDown();
  setTimeout(refresh, EVERY);
}

countDown();
setInterval(countDown, 250);
setTimeout(refresh, EVERY);
