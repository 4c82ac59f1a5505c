import { distance, type Grid, WAYPOINT_CELLS } from "../../grid.ts";
import { count } from "../../messages.ts";
import type { Solution } from "../../solve/solve.ts";
import { Board, isLettered } from "./board.ts";
import {
  arrow,
  badge,
  COLOURS,
  element,
  FAINT_INK,
  INK,
  label,
  PAPER,
  RULE,
  square,
} from "./svg.ts";

const MARGIN = 20;
const HEADER_HEIGHT = 112;
const KEY = { y: 88, badgeSide: 22, step: 48 };
const KEY_WIDTH = KEY.badgeSide + KEY.step * (WAYPOINT_CELLS.length - 1);
const MISSING = "#b91c1c";

/** An SVG of the solution. It brings its own background, so it reads the same on any page. */
export function drawPicture(solution: Solution, grid: Grid): string {
  const solved = solution.route !== null;
  const board = solved || isLettered(grid) ? new Board(grid, solution.waypoints) : undefined;
  const width = Math.max(KEY_WIDTH, board?.width ?? 0) + 2 * MARGIN;
  const height = HEADER_HEIGHT + (board ? board.height + MARGIN : 8);
  const headline = solved
    ? count(solution.moves, "move")
    : `No route: missing ${solution.missingDigits.join(", ")}`;
  const scale = board && !isLettered(grid) ? ", not to scale" : "";
  const caption = `${count(grid.rows, "row")} by ${count(grid.columns, "column")}${scale}`;

  const panel = { x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 10 };
  const flushLeft = { "text-anchor": "start" };
  const parts = [
    element("title", {}, `${headline} (${caption})`),
    element("rect", { ...panel, fill: PAPER, stroke: RULE }),
    label(headline, { x: MARGIN, y: 30 }, 22, { ...flushLeft, fill: INK, "font-weight": "bold" }),
    label(caption, { x: MARGIN, y: 53 }, 13, { ...flushLeft, fill: FAINT_INK }),
    ...WAYPOINT_CELLS.map((_, order) => keyEntry(solution, order)),
  ];
  if (board) {
    const transform = `translate(${(width - board.width) / 2} ${HEADER_HEIGHT})`;
    parts.push(element("g", { transform }, `\n${board.draw().join("\n")}\n`));
  }
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    role: "img",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": "system-ui, sans-serif",
    "text-anchor": "middle",
  };
  return `${element("svg", root, `\n${parts.join("\n")}\n`)}\n`;
}

/** One waypoint in the key, with the length of the leg that leads to it. */
function keyEntry({ waypoints, missingDigits }: Solution, order: number): string {
  const cell = WAYPOINT_CELLS[order];
  const centre = { x: MARGIN + KEY.badgeSide / 2 + order * KEY.step, y: KEY.y };
  if (missingDigits.includes(Number(cell))) {
    const outline = { fill: "none", stroke: MISSING, "stroke-width": 2, "stroke-dasharray": "4 3" };
    const letter = label(cell, centre, 15, { fill: MISSING, "font-weight": "bold" });
    return square(centre, KEY.badgeSide, outline) + letter;
  }
  if (waypoints.length === 0) return badge(cell, centre, KEY.badgeSide, FAINT_INK);

  const mark = badge(cell, centre, KEY.badgeSide, COLOURS[order]);
  if (order === 0) return mark;
  const [from, to] = waypoints.slice(order - 1);
  const moves = distance(from, to);
  const ends = [KEY.step - KEY.badgeSide / 2, KEY.badgeSide / 2];
  const leg = arrow(
    ends.map((back) => ({ x: centre.x - back, y: KEY.y })),
    COLOURS[order],
    2,
  );
  const above = { x: centre.x - KEY.step / 2, y: KEY.y - 15 };
  return leg + label(String(moves), above, 10, { fill: INK }) + mark;
}
