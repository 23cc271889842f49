// A sheet as a spreadsheet shows it, in which cells are selected by pointer or keyboard.
// A rectangle is { top, left, bottom, right }, counted from 0 with both ends included.

const MAX_COLUMNS = 120;
const MAX_CELLS = 30000;

export function columnName(column) {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnName(Math.floor(column / 26) - 1) + letter;
}

const address = (row, column) => columnName(column) + (row + 1);

function rectangle(one, other) {
  return {
    top: Math.min(one.row, other.row),
    left: Math.min(one.column, other.column),
    bottom: Math.max(one.row, other.row),
    right: Math.max(one.column, other.column),
  };
}

/** Reads "B4:B21,E4". Null if it is not such a list. */
export function parseRanges(text) {
  const corner = (part) => {
    const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(part) ?? [];
    return letters && { row: digits - 1, column: [...letters].reduce((sum, each) => 26 * sum + each.charCodeAt(0) - 64, 0) - 1 };
  };
  const ranges = text.toUpperCase().replace(/[\s$]/g, "").split(/[,;]/).filter(Boolean).map((range) => range.split(":").map(corner));
  const valid = ranges.every((corners) => corners.length <= 2 && corners.every(Boolean));
  return valid ? ranges.map((corners) => rectangle(corners[0], corners.at(-1))) : null;
}

export function formatRanges(rectangles) {
  return rectangles
    .map((each) => [...new Set([address(each.top, each.left), address(each.bottom, each.right)])].join(":"))
    .join(",");
}

export const contains = (area, row, column) => row >= area.top && row <= area.bottom && column >= area.left && column <= area.right;

export const size = (area) => (area.bottom - area.top + 1) * (area.right - area.left + 1);

const isNumber = (text) => /^-?\d+([.,]\d+)?(e-?\d+)?$/i.test(text);

/** A formula's result is saved with all its digits, which a spreadsheet does not show. */
const shown = (text) => (/^-?\d{1,6}\.\d{7,}(e-?\d+)?$/i.test(text) ? String(Number(Number(text).toPrecision(5))) : text);

export class SheetGrid {
  selection = [];
  #table;
  #onSelect;
  #cells = [];
  #texts = new Map();
  #anchor = { row: 0, column: 0 };
  #focus = { row: 0, column: 0 };
  #dragging = false;

  constructor(table, onSelect) {
    this.#table = table;
    this.#onSelect = onSelect;
    table.addEventListener("pointerdown", (event) => this.#press(event));
    table.addEventListener("pointerover", (event) => this.#drag(event));
    document.addEventListener("pointerup", () => (this.#dragging = false));
    table.addEventListener("keydown", (event) => this.#key(event));
  }

  /** Draws a sheet, and says whether all of it fits. */
  show(sheet) {
    const columns = Math.min(Math.max(sheet.columns ?? 0, 1), MAX_COLUMNS);
    const rows = Math.min(Math.max(sheet.rows ?? 0, 1), Math.floor(MAX_CELLS / columns));
    const heading = (text, scope) => Object.assign(document.createElement("th"), { textContent: text, scope });
    const head = document.createElement("thead");
    const corner = heading("", "col");
    corner.append(Object.assign(document.createElement("span"), { className: "unseen", textContent: "Row" }));
    head.insertRow().append(corner, ...Array.from({ length: columns }, (_, column) => heading(columnName(column), "col")));
    const body = document.createElement("tbody");
    this.#cells = Array.from({ length: rows }, (_, row) => {
      const line = body.appendChild(document.createElement("tr"));
      line.append(heading(row + 1, "row"));
      return Array.from({ length: columns }, (_, column) =>
        line.appendChild(Object.assign(document.createElement("td"), { id: "cell-" + address(row, column) })));
    });
    this.#texts = new Map();
    for (const { row = 0, column = 0, text = "", hidden } of sheet.cells ?? []) {
      this.#texts.set(address(row, column), text);
      const cell = this.#cells[row]?.[column];
      cell?.append(Object.assign(document.createElement("span"), {
        textContent: shown(text),
        title: hidden ? `${text} (hidden in the workbook)` : text,
        className: (isNumber(text) ? "number" : "") + (hidden ? " concealed" : ""),
      }));
    }
    this.#table.replaceChildren(head, body);
    this.#anchor = this.#focus = { row: 0, column: 0 };
    this.#changed([]);
    return !sheet.truncated && rows >= (sheet.rows ?? 0) && columns >= (sheet.columns ?? 0);
  }

  text(row, column) {
    return this.#texts.get(address(row, column)) ?? "";
  }

  /** Colours the cells in. Each area has rectangles, a class and perhaps a tag for its first cell. */
  paint(areas) {
    for (const cell of this.#table.querySelectorAll("td[class]")) {
      cell.removeAttribute("class");
      delete cell.dataset.tag;
    }
    for (const { rectangles, className, tag } of areas) {
      const cells = rectangles.flatMap((each) => this.#within(each));
      cells.forEach((cell) => cell.classList.add(className));
      if (tag && cells.length) cells[0].dataset.tag = tag;
    }
  }

  select(rectangles) {
    if (rectangles.length) {
      this.#anchor = this.#inside({ row: rectangles[0].top, column: rectangles[0].left });
      this.#focus = this.#anchor;
      this.#reveal(this.#inside({ row: rectangles[0].bottom, column: rectangles[0].right }));
      this.#reveal(this.#anchor);
    }
    this.#changed(rectangles);
  }

  #within(area) {
    return this.#cells.slice(area.top, area.bottom + 1).flatMap((line) => line.slice(area.left, area.right + 1));
  }

  #inside({ row, column }) {
    const clamp = (value, count) => Math.max(0, Math.min(count - 1, value));
    return { row: clamp(row, this.#cells.length), column: clamp(column, this.#cells[0].length) };
  }

  #reveal({ row, column }) {
    this.#cells[row][column].scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  #changed(rectangles) {
    this.selection = rectangles;
    this.#table.querySelectorAll("[aria-selected]").forEach((cell) => cell.removeAttribute("aria-selected"));
    rectangles.flatMap((each) => this.#within(each)).forEach((cell) => cell.setAttribute("aria-selected", "true"));
    this.#table.setAttribute("aria-activedescendant", this.#cells[this.#focus.row][this.#focus.column].id);
    this.#onSelect();
  }

  /** Moves the corner of the last rectangle, or starts a new one alone or beside the others. */
  #goTo(place, extend, add) {
    this.#focus = this.#inside(place);
    if (!extend) this.#anchor = this.#focus;
    const others = extend ? this.selection.slice(0, -1) : this.selection.filter(() => add);
    this.#changed([...others, rectangle(this.#anchor, this.#focus)]);
  }

  #placeOf(event) {
    const cell = event.target.closest("td");
    return cell && { row: cell.parentElement.sectionRowIndex, column: cell.cellIndex - 1 };
  }

  #press(event) {
    const place = this.#placeOf(event);
    if (!place || event.button !== 0) return;
    this.#dragging = event.pointerType !== "touch";
    this.#goTo(place, event.shiftKey, event.ctrlKey || event.metaKey);
  }

  #drag(event) {
    const place = this.#dragging && this.#placeOf(event);
    if (place) this.#goTo(place, true);
  }

  #key(event) {
    const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-15, 0], PageDown: [15, 0], Home: [0, -Infinity], End: [0, Infinity] }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const jump = (event.ctrlKey || event.metaKey) && event.key.startsWith("Arrow");
    const next = ({ row, column }) => ({ row: row + step[0], column: column + step[1] });
    this.#goTo(jump ? this.#edgeOfData(next) : next(this.#focus), event.shiftKey);
    this.#reveal(this.#focus);
  }

  /** Where Ctrl and an arrow lead in a spreadsheet: to the end of these cells, or to the next ones. */
  #edgeOfData(next) {
    const exists = ({ row, column }) => Boolean(this.#cells[row]?.[column]);
    const filled = ({ row, column }) => this.text(row, column) !== "";
    const inRun = filled(this.#focus) && filled(next(this.#focus));
    let place = next(this.#focus);
    while (exists(next(place)) && (inRun ? filled(next(place)) : !filled(place))) place = next(place);
    return place;
  }
}
