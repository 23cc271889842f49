// What cells can be, in the user's words, and how a selection becomes the marks of ReadFormRequest.
import { formatRanges, parseRanges, size } from "./sheet-grid.js";

const UNITS = { label: "Unit", choices: [["", "As the sheet says"], ["cd/m2", "cd/m²"], ["fL", "fL"]] };
const SCALES = {
  label: "Scale",
  choices: [["", "As the values show"], ["8", "8 bits"], ["10", "10 bits"], ["12", "12 bits"], ["16", "16 bits"],
    ["percent", "Percent"], ["signed", "−1 to 1"], ["pattern", "Numbers of LN patterns"]],
};
const DATE_ORDERS = { label: "Order", choices: [["", "As the date shows"], ["dmy", "Day first"], ["mdy", "Month first"]] };
const SPOT_ORDERS = { label: "Order", choices: [["", "Centre first, in a list"], ["rows", "From top left, row by row"]] };
const ANSWERS = { label: "This answer", choices: [["", "Means what it says"], ["pass", "Is a pass"], ["fail", "Is a failure"]] };

/** Each role is [name in the contract, words, short tag, colour, further choice]. */
const TABLE = {
  Readings: [
    ["LUMINANCE", "Luminances, black to white", "Luminance", "reading", UNITS],
    ["LEVELS", "Gray levels or pattern names", "Levels", "level", SCALES],
    ["UNIFORMITY", "Uniformity, at 5 or 9 spots", "Uniformity", "spot", SPOT_ORDERS],
    ["BLACK", "Black alone (Lmin)", "Black", "reading", UNITS],
    ["WHITE", "White alone (Lmax)", "White", "reading", UNITS],
    ["VISUAL_TEST", "Answers of visual tests", "Visual", "visual", ANSWERS],
  ],
  "Room light": [
    ["REFLECTED_LUMINANCE", "Reflected room light (Lamb)", "Lamb", "light", UNITS],
    ["ILLUMINANCE", "Illuminance, in lux", "Lux", "light"],
    ["REFLECTION", "Reflection coefficient (Rd)", "Rd", "light"],
    ["LUMINANCE_WITH_ROOM_LIGHT", "The same luminances with room light (L′)", "L′", "light", UNITS],
    ["ROOM_LIGHT_INCLUDED", "Whether the readings hold room light", "Included?", "light"],
  ],
  "The display": [
    ["NAME", "Display's name", "Name", "detail"],
    ["SERIAL", "Display's serial number", "Serial", "detail"],
    ["MODEL", "Display's model", "Model", "detail"],
    ["USE", "Use, such as mammography", "Use", "detail"],
    ["WORKSTATION", "Workstation", "Workstation", "detail"],
    ["ROOM", "Room", "Room", "detail"],
    ["SITE", "Site", "Site", "detail"],
  ],
  "The test": [
    ["DATE", "Date of the test", "Date", "detail", DATE_ORDERS],
    ["OCCASION", "Occasion, such as before or after", "Occasion", "detail"],
    ["TESTER", "Tester", "Tester", "detail"],
    ["METER", "Meter", "Meter", "detail"],
    ["METER_SERIAL", "Meter's serial number", "Meter serial", "detail"],
    ["METER_CALIBRATION_DATE", "Meter's calibration date", "Meter calibrated", "detail", DATE_ORDERS],
  ],
  Colour: [
    ["CHROMATICITY_X", "Chromaticity x", "x", "colour"],
    ["CHROMATICITY_Y", "Chromaticity y", "y", "colour"],
    ["U_PRIME", "Chromaticity u′", "u′", "colour"],
    ["V_PRIME", "Chromaticity v′", "v′", "colour"],
    ["TRISTIMULUS_X", "Tristimulus X", "X", "colour"],
    ["TRISTIMULUS_Z", "Tristimulus Z", "Z", "colour"],
    ["RED", "Red levels", "R", "level", SCALES],
    ["GREEN", "Green levels", "G", "level", SCALES],
    ["BLUE", "Blue levels", "B", "level", SCALES],
  ],
  "Not judged": [
    ["DERIVED", "Targets, limits or worked-out figures", "Worked out", "derived"],
    ["NOTE", "A note to record", "Note", "note"],
    ["LEFT_OUT", "Readings to leave out, which reports name", "Left out", "left-out"],
  ],
};

const describe = ([name, words, tag, colour, extra]) => ({ id: "FORM_ROLE_" + name, words, tag, colour, extra });

export const GROUPS = Object.entries(TABLE).map(([title, roles]) => ({ title, roles: roles.map(describe) }));

const ROLES = new Map(GROUPS.flatMap((group) => group.roles).map((role) => [role.id, role]));

/** Stands for values that the guess recorded without understanding them. */
const NOT_UNDERSTOOD = describe(["OTHER", "Recorded, but not understood", "", "note"]);

export const role = (id) => ROLES.get(id) ?? NOT_UNDERSTOOD;

export const isUnderstood = (id) => ROLES.has(id);

/** Readings are always of one display, and never of all of them. */
export const isReading = (id) => /_(LUMINANCE|UNIFORMITY|BLACK|WHITE)$/.test(id) && !id.includes("REFLECTED");

export const rectanglesOf = (cells) => parseRanges(cells?.ranges ?? "") ?? [];

const holdsOneValue = (id) => ["detail", "light"].includes(role(id).colour) ? !id.endsWith("WITH_ROOM_LIGHT") : /_(BLACK|WHITE)$/.test(id);

/** Cuts a selection into the parts that each belong to one display, or to one gray of uniformity. */
export function parts(id, rectangles) {
  return rectangles.flatMap((area) => {
    const [height, width] = [area.bottom - area.top + 1, area.right - area.left + 1];
    const columns = Array.from({ length: width }, (_, i) => ({ ...area, left: area.left + i, right: area.left + i }));
    const rows = Array.from({ length: height }, (_, i) => ({ ...area, top: area.top + i, bottom: area.top + i }));
    if (id === "FORM_ROLE_UNIFORMITY") {
      if (height === 5 || height === 9) return columns;
      return width === 5 || width === 9 ? rows : [area];
    }
    if (holdsOneValue(id)) return width > 1 ? columns : rows;
    return height >= width ? columns : rows;
  });
}

function withChoice(mark, rectangles, choice, textsIn) {
  const count = rectangles.reduce((sum, area) => sum + size(area), 0);
  switch (role(mark.role).extra) {
    case SPOT_ORDERS: {
      const isList = rectangles.every((area) => area.top === area.bottom || area.left === area.right);
      const centreFirst = { 5: [5, 1, 3, 7, 9], 9: [5, 1, 2, 3, 4, 6, 7, 8, 9] }[count];
      return isList && !choice && centreFirst ? { ...mark, spots: centreFirst } : mark;
    }
    case ANSWERS:
      return choice ? { ...mark, [choice === "pass" ? "passingAnswers" : "failingAnswers"]: textsIn(rectangles) } : mark;
    default:
      return choice ? { ...mark, unit: choice } : mark;
  }
}

/**
 * The marks for a selection. The owner is "all", a display's number, or "each" for one display a part.
 * The choice is the value of the role's further choice, and textsIn gives the words in some cells.
 */
export function marksFor({ id, sheet, rectangles, owner, choice = "", textsIn }) {
  const mark = (areas, displays) => withChoice({ role: id, cells: { sheet, ranges: formatRanges(areas) }, displays }, areas, choice, textsIn);
  if (owner === "each") return parts(id, rectangles).map((area, i) => mark([area], [i + 1]));
  const displays = owner === "all" ? [] : [Number(owner)];
  const severalGrays = id === "FORM_ROLE_UNIFORMITY" && rectangles.length === 1;
  return severalGrays ? parts(id, rectangles).map((area) => mark([area], displays)) : [mark(rectangles, displays)];
}
