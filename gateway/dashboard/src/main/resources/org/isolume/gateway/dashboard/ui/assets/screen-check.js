// The check by link. The server draws the fields and scores the answers. This script puts each image
// on the screen, one of its pixels to one device pixel, and sends back the cells that were chosen.
"use strict";

const element = (id) => document.getElementById(id);
const [stage, canvas, grid] = ["stage", "field", "cells"].map(element);
const context = canvas.getContext("2d", { alpha: false });

/** The second click of a double click must not answer the next field. */
const LEAST_MILLIS = 300;

/** The round on the screen: its number, fields, columns and scale, and the cells chosen so far. */
let round = null;

async function call(step, fields) {
  let response;
  try {
    response = await fetch(`/screen-check/${step}`, {
      method: "POST",
      credentials: "omit",
      headers: { Accept: "application/json" },
      body: new URLSearchParams({ secret: location.hash.slice(1), ...fields }),
    });
  } catch {
    throw new Error("The server cannot be reached. Check your connection, and try again.");
  }
  const reply = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(reply.detail ?? `The server answered with status ${response.status}. Try again.`);
  return reply;
}

function say(title, message, canStart) {
  round = null;
  stage.hidden = true;
  if (document.fullscreenElement) document.exitFullscreen();
  element("words").hidden = false;
  element("title").textContent = title;
  element("message").textContent = message;
  element("ready").hidden = !canStart;
  element("start").disabled = false;
  element("title").focus();
}

const attemptsLeft = (count) => `${count} ${count === 1 ? "attempt is" : "attempts are"} left.`;

function draw() {
  const image = round?.fields[round.chosen.length];
  if (!image) return;
  if (devicePixelRatio !== round.scale || Math.min(canvas.width, canvas.height) < image.width) {
    say("The check was stopped", "The window changed its size or its screen. This did not count as an attempt.", true);
    return;
  }
  // The image's first pixel is its background, which fills the rest of the screen.
  context.imageSmoothingEnabled = false;
  context.drawImage(image, 0, 0, 1, 1, 0, 0, canvas.width, canvas.height);
  context.drawImage(image, (canvas.width - image.width) >> 1, (canvas.height - image.height) >> 1);
  const green = context.getImageData(0, 0, 1, 1).data[1];
  stage.style.color = green < 110 ? "#d0d0d0" : "#000";
  grid.style.width = grid.style.height = `${image.width / devicePixelRatio}px`;
  element("progress").textContent = `Click the faint disc: ${round.chosen.length + 1} of ${round.fields.length}`;
  round.shownAt = performance.now();
}

function showCells(columns) {
  grid.style.gridTemplate = `repeat(${columns}, 1fr) / repeat(${columns}, 1fr)`;
  grid.replaceChildren(...Array.from({ length: columns * columns }, (_, cell) => {
    const button = document.createElement("button");
    button.setAttribute("aria-label", `Row ${Math.floor(cell / columns) + 1}, column ${(cell % columns) + 1}`);
    button.addEventListener("click", () => choose(cell));
    return button;
  }));
}

function decode(base64) {
  const png = new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type: "image/png" });
  return createImageBitmap(png, { colorSpaceConversion: "none" });
}

async function start() {
  element("start").disabled = true;
  try {
    // Where the whole screen is refused, the check fills the window, and its size is recorded.
    await document.documentElement.requestFullscreen?.().catch(() => {});
    element("words").hidden = true;
    element("progress").textContent = "One moment…";
    stage.hidden = false;
    // The window takes a moment to grow.
    await new Promise((resolve) => setTimeout(resolve, 700));
    const scale = devicePixelRatio;
    const reply = await call("start", { width: canvas.width, height: canvas.height, scale });
    const fields = await Promise.all(reply.fields.map(decode));
    if (stage.hidden) return;
    round = { number: reply.round, columns: reply.columns, fields, scale, chosen: [] };
    showCells(round.columns);
    draw();
  } catch (error) {
    say("The check cannot start", error.message, true);
  }
}

async function choose(cell) {
  if (!round || performance.now() - round.shownAt < LEAST_MILLIS) return;
  round.chosen.push(cell);
  if (round.chosen.length < round.fields.length) {
    draw();
    return;
  }
  const answers = { round: round.number, cells: round.chosen.join(",") };
  say("Sending your answers…", "", false);
  try {
    const result = await call("answer", answers);
    if (result.passed) {
      say("Passed", "This screen showed the faint differences in this room's light, and the result is on record. "
        + "It counts as the display's visual test. It does not replace a test with a meter: if that is missing, failed or overdue, "
        + "you still may not read on this display. Ask for a new link if the screen, its settings or the room's light change.", false);
    } else {
      const advice = result.attemptsLeft > 0
        ? `Dim the room, turn off any night or eco mode, and try again. Keep things that way when you read. ${attemptsLeft(result.attemptsLeft)}`
        : "Tell the person who sent you the link.";
      say("Not passed", `Too few discs were found on ${new Intl.ListFormat("en-GB").format(result.missed)}. Do not read on this display until it has passed. ${advice}`,
        result.attemptsLeft > 0);
    }
  } catch (error) {
    say("No result", error.message, true);
  }
}

async function open() {
  try {
    const link = await call("open");
    element("display").textContent = link.display;
    say("Screen check", `It takes about a minute, and the result goes to whoever sent you the link. ${attemptsLeft(link.attemptsLeft)}`, true);
  } catch (error) {
    say("Screen check", error.message, false);
  }
}

// The canvas has as many pixels as it covers, so that the browser need not scale it.
const sizes = new ResizeObserver(([entry]) => {
  if (stage.hidden) return;
  const size = entry.devicePixelContentBoxSize?.[0];
  canvas.width = size?.inlineSize ?? Math.round(entry.contentRect.width * devicePixelRatio);
  canvas.height = size?.blockSize ?? Math.round(entry.contentRect.height * devicePixelRatio);
  draw();
});
sizes.observe(canvas, "devicePixelContentBoxSize" in ResizeObserverEntry.prototype ? { box: "device-pixel-content-box" } : {});

document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement && !stage.hidden) {
    say("The check was stopped", "You left the whole screen. This did not count as an attempt.", true);
  }
});

document.addEventListener("keydown", (event) => {
  const step = round && { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -round.columns, ArrowDown: round.columns }[event.key];
  if (!step) return;
  event.preventDefault();
  const cells = [...grid.children];
  const at = cells.indexOf(document.activeElement);
  cells[at < 0 ? cells.length >> 1 : at + step]?.focus();
});

element("start").addEventListener("click", start);
element("unseen").addEventListener("click", () => choose(-1));
addEventListener("hashchange", open);
open();
