// Every page works without this file. It adds the theme, keys, search as you type and live regions.
"use strict";

const root = document.documentElement;
const systemTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
root.dataset.theme = localStorage.getItem("theme") ?? systemTheme;

document.cookie = `zone=${Intl.DateTimeFormat().resolvedOptions().timeZone}; path=/; samesite=lax; max-age=31536000`;

function switchTheme() {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  localStorage.setItem("theme", root.dataset.theme);
}

const checkboxes = (parent) => [...parent.querySelectorAll("input[form=selection]")];

let newestRequest = 0;

/** Fetches a page and takes its regions, keeping the focus and the ticks. */
async function refresh(url, patience = 15000) {
  const request = ++newestRequest;
  const stale = document.getElementById("stale");
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(patience) });
    if (response.redirected) {
      location.assign(response.url);
      return;
    }
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (request !== newestRequest) return;
    stale.hidden = response.ok;
    for (const region of document.querySelectorAll("[data-region]")) {
      const fresh = page.getElementById(region.id);
      if (!fresh || fresh.isEqualNode(region)) continue;
      const stops = (parent) => [...parent.querySelectorAll("a, button, input")];
      const focused = region.contains(document.activeElement) ? document.activeElement : null;
      const ticked = new Set(checkboxes(region).filter((box) => box.checked).map((box) => box.value));
      checkboxes(fresh).forEach((box) => (box.checked = ticked.has(box.value)));
      region.replaceWith(fresh);
      stops(fresh).find((stop) => stop.isEqualNode(focused))?.focus({ preventScroll: true });
    }
  } catch {
    stale.hidden = false;
  }
}

/** A region with data-refresh is fetched again after that many milliseconds. */
function keepLive() {
  const delay = Number(document.querySelector("[data-refresh]")?.dataset.refresh);
  if (!delay) return;
  setTimeout(async () => {
    if (!document.hidden) await refresh(location.href);
    keepLive();
  }, delay);
}

/** Shows how far an audit report has come, while the browser waits for it or for its sign-off. */
function followAuditReport(query) {
  const asked = new URLSearchParams({ siteId: query.get("site") ?? "", firstDay: query.get("from"), lastDay: query.get("to") });
  const note = Object.assign(document.createElement("p"), { role: "status" });
  const bar = document.createElement("progress");
  note.append("Working out the report…", bar);
  let left = false;
  addEventListener("pagehide", () => {
    left = true;
    note.remove();
  }, { once: true });
  const look = async () => {
    const { done = 0, total } = await fetch(`/api/v1/audit-report/progress?${asked}`).then((reply) => reply.json()).catch(() => ({}));
    if (left) return;
    if (total) {
      note.firstChild.textContent = `Worked out ${done} of ${total} displays…`;
      Object.assign(bar, { max: total, value: done });
    }
    setTimeout(look, 1000);
  };
  setTimeout(look, 1000);
  return note;
}

document.addEventListener("submit", ({ target: form }) => {
  const action = new URL(form.getAttribute("action") ?? "", location.href);
  if (action.pathname !== "/audit-report" || form.nextElementSibling?.role === "status") return;
  form.after(followAuditReport(form.method === "get" ? new FormData(form) : action.searchParams));
});

function filterAsYouType(form) {
  let timer;
  form.querySelector(".actions").hidden = true;
  form.querySelector(".unfold").ariaExpanded = [...form.querySelectorAll("select")].some((list) => list.selectedIndex > 0);
  const apply = () => {
    const given = [...new FormData(form)].filter(([, value]) => value !== "");
    history.replaceState(null, "", location.pathname + (given.length ? "?" + new URLSearchParams(given) : ""));
    refresh(location.href);
  };
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(apply, 150);
  });
}

/** Gives each cell of a report's wide table its column's name, which a phone shows beside it. */
function nameCells(table) {
  const columns = [...(table.tHead?.rows[0].cells ?? [])].map((cell) => cell.textContent);
  if (columns.length < 4) return;
  table.classList.add("named");
  table.querySelectorAll("tbody td").forEach((cell) => (cell.dataset.column = columns[cell.cellIndex] ?? ""));
}

function moveAmongRows(step) {
  const links = [...document.querySelectorAll("main tbody tr")].map((row) => row.querySelector("a")).filter(Boolean);
  const at = links.findIndex((link) => link.closest("tr").contains(document.activeElement));
  links[Math.max(0, Math.min(links.length - 1, at + step))]?.focus();
}

const keys = {
  "/": () => document.querySelector("input[type=search]")?.select(),
  j: () => moveAmongRows(1),
  k: () => moveAmongRows(-1),
  t: switchTheme,
};

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input[type=search]") && event.key === "ArrowDown") {
    event.preventDefault();
    moveAmongRows(1);
  } else if (!event.target.matches("input:not([type=checkbox]), select, textarea") && Object.hasOwn(keys, event.key)) {
    event.preventDefault();
    keys[event.key]();
  }
});

/** Shows a test pattern on the whole screen, drawn for its device pixels. */
async function showPattern(link) {
  const image = Object.assign(document.createElement("img"), { className: "pattern", alt: link.textContent });
  const draw = () => {
    const [width, height] = [innerWidth, innerHeight].map((size) => Math.round(size * devicePixelRatio));
    image.src = `${link.pathname}?width=${width}&height=${height}`;
  };
  document.body.append(image);
  try {
    await image.requestFullscreen();
  } catch {
    location.assign(link.href);
    return;
  }
  const sizes = new ResizeObserver(draw);
  sizes.observe(image);
  image.addEventListener("click", () => document.exitFullscreen());
  image.addEventListener("fullscreenchange", () => {
    if (document.fullscreenElement) return;
    sizes.disconnect();
    image.remove();
  });
}

document.addEventListener("click", (event) => {
  if (event.target.id === "tick-all") {
    const tick = checkboxes(document).some((box) => !box.checked);
    checkboxes(document).forEach((box) => (box.checked = tick));
  }
  if (event.target.matches(".unfold")) event.target.ariaExpanded = event.target.ariaExpanded !== "true";
  const link = event.target.closest("a[href^='/patterns/']");
  if (link && document.fullscreenEnabled) {
    event.preventDefault();
    showPattern(link);
  }
});

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("DOMContentLoaded", () => {
  const themeButton = document.getElementById("theme");
  themeButton?.addEventListener("click", switchTheme);
  themeButton?.removeAttribute("hidden");
  document.querySelectorAll("form[role=search]").forEach(filterAsYouType);
  document.querySelectorAll(".report table").forEach(nameCells);
  const past = document.querySelector("#past a[href*='past=yes']");
  if (past) {
    past.replaceWith("Working it out from the history…");
    refresh(past.href, 900000);
  }
  keepLive();
});
