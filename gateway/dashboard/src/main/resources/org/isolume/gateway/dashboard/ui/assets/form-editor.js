// The page on which a sheet's form is put right. The server reads the sheet anew after every change:
// this script only draws its answer, and turns selections into marks.
import { GROUPS, isReading, isUnderstood, marksFor, parts, rectanglesOf, role } from "./form-roles.js";
import { SheetGrid, contains, formatRanges, parseRanges } from "./sheet-grid.js";

const byId = (id) => document.getElementById(id);
const editor = byId("editor");
const carrier = byId("carrier");

/** The server's last ReadFormResponse. Only the first has the sheets. */
let reading = JSON.parse(byId("reading").value);
const sheets = reading.sheets?.length ? reading.sheets : [{}];
const earlierForms = [];
let sheet = 0;
let unsaved = false;
let queue = Promise.resolve();
let waiting = 0;

const form = () => reading.form ?? { formatVersion: 1 };
const displayCount = () => form().displays?.length ?? 0;
const placedFields = () => (reading.placedFields ?? []).filter((field) => field.cells);
const doubts = () => reading.doubts ?? [];
const isHere = (cells) => (cells?.sheet ?? 0) === sheet;
const grid = new SheetGrid(byId("sheet"), selectionChanged);

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

const button = (text, onclick, className = "") => element("button", { type: "button", onclick, className }, text);

function fill(select, choices, value) {
  select.replaceChildren(...choices.map(([key, words]) => new Option(words, key)));
  select.value = choices.some(([key]) => key === String(value)) ? value : choices[0][0];
}

function say(text, isProblem = false) {
  byId("said").textContent = isProblem ? "" : text;
  byId("refusal").textContent = isProblem ? text : "";
}

// Calls to the server

async function post(path, fields) {
  const body = new URLSearchParams({ ...Object.fromEntries(new FormData(carrier)), ...fields });
  const response = await fetch(path, { method: "POST", body }).catch(() => {
    throw new Error("Isolume cannot be reached. Your changes are still here: try again.");
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? problem.message ?? `The server answered with ${response.status}.`);
  }
  return response.text();
}

/** Runs work after the work before it, so that each change is made to the form that the last one gave. */
function inTurn(work) {
  waiting++;
  editor.setAttribute("aria-busy", "true");
  queue = queue.then(work).catch((problem) => {
    say(problem.message, true);
    draw();
  }).finally(() => editor.setAttribute("aria-busy", String(--waiting > 0)));
}

async function read(changedForm, marks) {
  const html = await post("/forms/read", { edit: JSON.stringify({ input: { file: { form: changedForm } }, marks }) });
  const page = new DOMParser().parseFromString(html, "text/html");
  reading = JSON.parse(page.getElementById("reading").value);
  byId("results").replaceChildren(...page.getElementById("results").childNodes);
  unsaved = true;
  draw();
}

/** Edits a copy of the form, applies marks to it, and shows what results. */
function change(words, edit, marks = []) {
  inTurn(async () => {
    const before = form();
    const changed = structuredClone(before);
    edit(changed);
    await read(changed, marks);
    earlierForms.push(before);
    byId("undo").disabled = false;
    const verdicts = [...byId("results").querySelectorAll(".badge")].slice(0, 4).map((badge) => badge.textContent);
    say(`${words} ${verdicts.length ? "Now: " + verdicts.join(", ") + "." : "No display can be read yet."}`);
  });
}

function undo() {
  inTurn(async () => {
    if (!earlierForms.length) return;
    await read(earlierForms.at(-1), []);
    earlierForms.pop();
    byId("undo").disabled = !earlierForms.length;
    say("The last change is undone.");
  });
}

// The selection

function fieldAt({ top, left }) {
  return placedFields().findLast((field) => isHere(field.cells) && rectanglesOf(field.cells).some((area) => contains(area, top, left)));
}

/** In a form that repeats, the display of the first copy that a later one is like. */
const onForm = (display) => ((display - 1) % Math.max(1, displayCount())) + 1;

/** The display whose readings are in the same column or row as the selection, if there is just one. */
function alignedDisplay({ top, left }) {
  const readings = placedFields().filter((field) => isHere(field.cells) && isReading(field.role));
  for (const inLine of [(area) => area.left === left && area.right === left, (area) => area.top === top && area.bottom === top]) {
    const found = new Set(readings.filter((field) => rectanglesOf(field.cells).some(inLine)).flatMap((field) => field.displays ?? []));
    if (found.size === 1) return [...found][0];
  }
  return undefined;
}

function likelyOwner(id, rectangles) {
  const field = fieldAt(rectangles[0]);
  const several = displayCount() > 1 || form().repeat;
  if (displayCount() > 1 && parts(id, rectangles).length === displayCount()) return "each";
  const display = field?.displays?.length === 1 ? field.displays[0] : alignedDisplay(rectangles[0]);
  if (several && display) return String(onForm(display));
  return isReading(id) ? "1" : "all";
}

function displayName(number) {
  const own = (id) => (form().fields ?? []).find((field) => field.role === "FORM_ROLE_" + id && field.displays?.length === 1 && field.displays[0] === number);
  const words = ["NAME", "OCCASION", "WORKSTATION", "SERIAL"].map(own).filter(Boolean).map((field) => field.text || firstText(field.cells)).find(Boolean);
  return `Display ${number}` + [words?.slice(0, 24), own("LUMINANCE")?.cells?.ranges].filter(Boolean).map((part) => " · " + part).join("");
}

function firstText(cells) {
  const [area] = rectanglesOf(cells);
  return area && sheets[cells.sheet ?? 0]?.cells?.find((cell) => (cell.row ?? 0) === area.top && (cell.column ?? 0) === area.left)?.text;
}

function selectionChanged() {
  const [first] = grid.selection;
  byId("cells").value = formatRanges(grid.selection);
  byId("cells").setCustomValidity("");
  const field = first && fieldAt(first);
  byId("role").value = field && isUnderstood(field.role) ? field.role : "";
  roleChanged();
  if (!first) {
    byId("selected").textContent = "Select cells, then say what they are.";
    return;
  }
  const owners = displayCount() > 1 && field?.displays?.length ? ` of display ${field.displays.join(" and ")}` : "";
  const text = grid.text(first.top, first.left);
  byId("selected").textContent = `${formatRanges([{ ...first, bottom: first.top, right: first.left }])}${text && ` holds “${text}”`}. `
    + (field ? `Taken as: ${role(field.role).words}${owners}.` : "Not read as a value.");
}

function roleChanged() {
  const id = byId("role").value;
  const rectangles = grid.selection;
  const owners = Array.from({ length: Math.max(1, displayCount()) }, (_, i) => [String(i + 1), displayName(i + 1)]);
  if (!isReading(id)) owners.unshift(["all", "Every display"]);
  if (isReading(id) && displayCount() > 0) owners.push([String(displayCount() + 1), "A new display"]);
  const count = id ? parts(id, rectangles).length : 0;
  if (count > 1) owners.push(["each", `One each, for displays 1 to ${count}`]);
  fill(byId("owner"), owners, id && rectangles.length ? likelyOwner(id, rectangles) : "all");
  const { extra } = role(id);
  byId("choice").parentElement.hidden = !extra;
  byId("choice").previousElementSibling.textContent = extra?.label ?? "Choice";
  fill(byId("choice"), extra?.choices ?? [["", ""]], "");
}

/** Moves a selection in a later copy of a repeating form back to the first, which is the one that is kept. */
function inFirstCopy(rectangles) {
  const { rows = 0, columns = 0 } = form().repeat ?? {};
  const own = (form().fields ?? []).filter((field) => field.displays?.length && isHere(field.cells)).flatMap((field) => rectanglesOf(field.cells));
  if (!own.length) return rectangles;
  const back = (side, step) => step ? step * Math.max(0, Math.floor((rectangles[0][side] - Math.min(...own.map((area) => area[side]))) / step)) : 0;
  const [up, left] = [back("top", rows), back("left", columns)];
  return rectangles.map((area) => ({ top: area.top - up, bottom: area.bottom - up, left: area.left - left, right: area.right - left }));
}

function textsIn(rectangles) {
  const texts = (sheets[sheet].cells ?? []).filter((cell) => rectangles.some((area) => contains(area, cell.row ?? 0, cell.column ?? 0)));
  return [...new Set(texts.map((cell) => cell.text))];
}

function mark(id, owner, choice) {
  const selected = grid.selection;
  const rectangles = owner === "all" || owner === "each" ? selected : inFirstCopy(selected);
  const marks = marksFor({ id, sheet, rectangles, owner, choice, textsIn: () => textsIn(selected) });
  const words = id === "FORM_ROLE_UNSPECIFIED" ? "not read" : role(id).words;
  // Displays that are marked one by one are no longer copies of each other.
  change(`${formatRanges(selected)}: ${words}.`, (changed) => owner === "each" && delete changed.repeat, marks);
}

function unmark() {
  if (grid.selection.length) mark("FORM_ROLE_UNSPECIFIED", fieldAt(grid.selection[0])?.displays?.length ? "1" : "all");
}

function goTo(cells) {
  if (!isHere(cells)) showSheet(cells.sheet ?? 0);
  grid.select(rectanglesOf(cells));
}

// Questions

const roomLightAnswers = () => [
  button("Yes, they hold the room light", () => setRoomLight(true)),
  button("No, add it to them", () => setRoomLight(false)),
];

function answers(doubt) {
  if (doubt.kind === "MAY_HOLD_ROOM_LIGHT") {
    return roomLightAnswers();
  }
  const rectangles = rectanglesOf(doubt.cells);
  const likely = (doubt.likelyRoles ?? []).filter((id) => rectangles.length && isUnderstood(id) && id !== "FORM_ROLE_LEFT_OUT");
  const answer = (words, id, choice) => button(words, () => {
    goTo(doubt.cells);
    const another = id === "FORM_ROLE_LUMINANCE" && displayCount() > 0 && fieldAt(rectangles[0])?.role !== id;
    mark(id, another ? String(displayCount() + 1) : likelyOwner(id, rectangles), choice);
  });
  const buttons = likely.flatMap((id) => id === "FORM_ROLE_VISUAL_TEST"
    ? [answer("A visual test that failed", id, "fail"), answer("A visual test that passed", id, "pass")]
    : [answer(role(id).words, id)]);
  // Cells that are not understood must be given a meaning: the question cannot just be waved away.
  const isGuessed = (area) => placedFields().some((field) => isUnderstood(field.role)
    && (field.cells.sheet ?? 0) === (doubt.cells.sheet ?? 0) && rectanglesOf(field.cells).some((own) => contains(own, area.top, area.left)));
  const isSame = (other) => other.question === doubt.question;
  if ((form().doubts ?? []).some(isSame) && rectangles.every(isGuessed)) {
    buttons.push(button("It is right as coloured", () => change("Answered.", (changed) => (changed.doubts = changed.doubts?.filter((other) => !isSame(other))))));
  }
  if (rectangles.length) {
    buttons.push(button("Something else…", () => {
      goTo(doubt.cells);
      byId("role").focus();
    }));
  }
  return buttons;
}

function drawQuestions() {
  const hadFocus = byId("questions").contains(document.activeElement);
  byId("questions").hidden = !doubts().length;
  byId("questions").querySelector("h2").textContent = doubts().length === 1 ? "1 question" : `${doubts().length} questions`;
  byId("questions").querySelector("ol").replaceChildren(...doubts().slice(0, 30).map((doubt, i) => {
    const where = doubt.cells?.ranges ? [button("Show the cells", () => goTo(doubt.cells), "where")] : [];
    return element("li", {}, element("p", {}, element("b", {}, `${i + 1}. `), doubt.question, " ", ...where), element("div", { className: "actions" }, ...answers(doubt)));
  }));
  if (hadFocus) (byId("questions").querySelector("button") ?? byId("name")).focus();
}

// The form as a whole

function setRoomLight(holds) {
  change(holds ? "The readings hold the room light." : "Room light is added to the readings.", (changed) => (changed.readingsHoldRoomLight = holds));
}

function drawOccasions() {
  const focused = document.activeElement?.id;
  const displays = displayCount() > 1 ? form().displays.slice(0, 24) : [];
  byId("occasions").replaceChildren(...displays.map((display, i) => {
    const others = displays.map((_, j) => j + 1).filter((number) => number !== i + 1 && !displays[number - 1].occasion);
    const select = element("select", { id: `occasion-${i + 1}` });
    fill(select, [["", "A present test, to be judged"], ...others.flatMap((number) => [
      [`EARLIER ${number}`, `Earlier readings of display ${number}`], [`BASELINE ${number}`, `The baseline of display ${number}`]])],
    display.occasion ? `${display.occasion} ${display.presentDisplay}` : "");
    select.onchange = () => {
      const [occasion, number] = select.value.split(" ");
      change(`Display ${i + 1}: ${select.selectedOptions[0].text}.`, (changed) => (changed.displays[i] = occasion ? { occasion, presentDisplay: Number(number) } : {}));
    };
    return element("label", { className: "field" }, element("span", {}, displayName(i + 1)), select);
  }));
  if (focused?.startsWith("occasion-")) byId(focused)?.focus();
}

function drawSettings() {
  byId("holds").value = form().readingsHoldRoomLight ? "yes" : "";
  const repeat = form().repeat ?? {};
  byId("repeat").value = ["rows", "columns", "sheets"].find((way) => repeat[way]) ?? "";
  byId("step").value = repeat.rows || repeat.columns || 1;
  byId("step").parentElement.hidden = !(repeat.rows || repeat.columns);
  byId("use").value = (form().fields ?? []).find((field) => field.role === "FORM_ROLE_USE" && !field.cells)?.text ?? "";
  drawOccasions();
}

function setRepeat() {
  const way = byId("repeat").value;
  const repeat = way ? { [way]: way === "sheets" || Math.max(1, Math.round(byId("step").value)) } : undefined;
  change(way ? "The form repeats." : "The form does not repeat.", (changed) => (changed.repeat = repeat));
}

function setUse() {
  const text = byId("use").value.trim();
  const withoutUse = (changed) => (changed.fields = changed.fields?.filter((field) => field.role !== "FORM_ROLE_USE" || field.cells));
  change(text ? `The use is ${text}.` : "The form gives no use.", withoutUse, text ? [{ role: "FORM_ROLE_USE", text }] : []);
}

const namedForm = () => JSON.stringify({ input: { file: { form: { ...form(), name: byId("name").value.trim() } } } });

function save() {
  inTurn(async () => {
    if (doubts().length) {
      byId("questions").querySelector("button")?.focus();
      throw new Error("Answer the questions first. A saved form asks none.");
    }
    await post("/forms/save", { edit: namedForm() });
    unsaved = false;
    say(`Saved as “${byId("name").value.trim()}”. Sheets with these labels are now read this way.`);
  });
}

/** Posts the form to another page, once the changes that are under way are in it. */
function leaveFor(action) {
  inTurn(() => {
    unsaved = false;
    carrier.elements.edit.value = namedForm();
    carrier.action = action;
    carrier.submit();
  });
}

// Drawing

function paint() {
  const several = displayCount() > 1;
  const fields = placedFields().filter((field) => isHere(field.cells)).map((field) => {
    const { colour, tag } = role(field.role);
    const isFirstCopy = (field.displays?.[0] ?? 0) <= displayCount();
    const owner = several && field.displays?.length === 1 ? " " + field.displays[0] : "";
    return { rectangles: rectanglesOf(field.cells), className: colour, tag: tag && isFirstCopy ? tag + owner : "" };
  });
  const asked = doubts().map((doubt, i) => ({ rectangles: isHere(doubt.cells) ? rectanglesOf(doubt.cells) : [], className: "asked", tag: `Question ${i + 1}` }));
  grid.paint([...fields, ...asked]);
}

function showSheet(index) {
  sheet = index;
  [...byId("sheets").children].forEach((tab, i) => tab.setAttribute("aria-pressed", String(i === index)));
  byId("cut").hidden = grid.show(sheets[index]);
  paint();
}

function draw() {
  paint();
  drawQuestions();
  drawSettings();
  selectionChanged();
}

function listen() {
  byId("cells").addEventListener("change", ({ target }) => {
    const rectangles = parseRanges(target.value);
    if (rectangles) grid.select(rectangles);
    else target.setCustomValidity("Write cells as a spreadsheet does, such as B4:B21 or B4,E4.");
  });
  byId("role").addEventListener("change", roleChanged);
  byId("marking").addEventListener("submit", (event) => {
    event.preventDefault();
    mark(byId("role").value, byId("owner").value, byId("choice").value);
    byId("sheet").focus({ preventScroll: true });
  });
  byId("marking").addEventListener("keydown", (event) => {
    if (event.key === "Escape") byId("sheet").focus({ preventScroll: true });
    if (event.key !== "Enter" || event.target.matches("button")) return;
    event.preventDefault();
    if (event.target === byId("cells")) byId("role").focus();
    else byId("marking").requestSubmit();
  });
  byId("sheet").addEventListener("keydown", (event) => {
    const action = { Enter: () => byId("role").focus(), Delete: unmark, Backspace: unmark }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  });
  editor.addEventListener("keydown", (event) => {
    if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.matches("input")) undo();
  });
  byId("unmark").onclick = unmark;
  byId("undo").onclick = undo;
  byId("clear").onclick = () => change("The form is empty.", (changed) => Object.keys(changed).filter((key) => key !== "formatVersion").forEach((key) => delete changed[key]));
  byId("holds").onchange = ({ target }) => setRoomLight(target.value === "yes");
  byId("repeat").onchange = byId("step").onchange = setRepeat;
  byId("use").onchange = setUse;
  byId("saving").addEventListener("submit", (event) => {
    event.preventDefault();
    if (byId("save")) save();
  });
  editor.querySelectorAll("[data-action]").forEach((each) => (each.onclick = () => leaveFor(each.dataset.action)));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
}

byId("role").append(...GROUPS.map(({ title, roles }) => element("optgroup", { label: title }, ...roles.map((each) => new Option(each.words, each.id)))));
if (sheets.length > 1) {
  byId("sheets").append(...sheets.map((each, i) => button((each.name || `Sheet ${i + 1}`) + (each.hidden ? " (hidden)" : ""), () => showSheet(i))));
}
listen();
editor.hidden = false;
showSheet(placedFields().find((field) => isReading(field.role))?.cells.sheet ?? 0);
draw();
if (doubts()[0]?.cells) goTo(doubts()[0].cells);
editor.setAttribute("aria-busy", "false");
