import { distance, type Grid, WAYPOINT_CELLS } from "../../grid.ts";
import { count } from "../../messages.ts";
import type { Solution } from "../../solve/solve.ts";
import { Board, showsCells } from "./board.ts";
import {
  arrow,
  BACKGROUND_COLOUR,
  badge,
  element,
  FAINT_TEXT_COLOUR,
  LINE_COLOUR,
  label,
  square,
  TEXT_COLOUR,
  WAYPOINT_COLOURS,
} from "./svg.ts";

const MARGIN = 20;
const HEADER_HEIGHT = 112;
const LEGEND = { y: 88, badgeSide: 22, step: 48 };
const LEGEND_WIDTH = LEGEND.badgeSide + LEGEND.step * (WAYPOINT_CELLS.length - 1);
const MISSING_COLOUR = "#b91c1c";

/** An SVG of the solution. It has its own background, so it looks the same on any page. */
export function drawPicture(solution: Solution, grid: Grid): string {
  const solved = solution.route !== null;
  const board = solved || showsCells(grid) ? new Board(grid, solution.waypoints) : undefined;
  const width = Math.max(LEGEND_WIDTH, board?.width ?? 0) + 2 * MARGIN;
  const height = HEADER_HEIGHT + (board ? board.height + MARGIN : 8);
  const headline = solved
    ? count(solution.moves, "move")
    : `No route: missing ${solution.missingDigits.join(", ")}`;
  const scale = board && !showsCells(grid) ? ", not to scale" : "";
  const caption = `${count(grid.rows, "row")} by ${count(grid.columns, "column")}${scale}`;

  const panel = { x: 0.5, y: 0.5, width: width - 1, height: height - 1, rx: 10 };
  const alignLeft = { "text-anchor": "start" };
  const parts = [
    element("title", {}, `${headline} (${caption})`),
    element("rect", { ...panel, fill: BACKGROUND_COLOUR, stroke: LINE_COLOUR }),
    label(headline, { x: MARGIN, y: 30 }, 22, {
      ...alignLeft,
      fill: TEXT_COLOUR,
      "font-weight": "bold",
    }),
    label(caption, { x: MARGIN, y: 53 }, 13, { ...alignLeft, fill: FAINT_TEXT_COLOUR }),
    ...WAYPOINT_CELLS.map((_, order) => legendEntry(solution, order)),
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

/** One waypoint in the legend, with the length of the leg that leads to it. */
function legendEntry({ waypoints, missingDigits }: Solution, order: number): string {
  const cell = WAYPOINT_CELLS[order];
  const centre = { x: MARGIN + LEGEND.badgeSide / 2 + order * LEGEND.step, y: LEGEND.y };
  if (missingDigits.includes(Number(cell))) {
    const outline = {
      fill: "none",
      stroke: MISSING_COLOUR,
      "stroke-width": 2,
      "stroke-dasharray": "4 3",
    };
    const letter = label(cell, centre, 15, { fill: MISSING_COLOUR, "font-weight": "bold" });
    return square(centre, LEGEND.badgeSide, outline) + letter;
  }
  if (waypoints.length === 0) return badge(cell, centre, LEGEND.badgeSide, FAINT_TEXT_COLOUR);

  const mark = badge(cell, centre, LEGEND.badgeSide, WAYPOINT_COLOURS[order]);
  if (order === 0) return mark;
  const [from, to] = waypoints.slice(order - 1);
  const moves = distance(from, to);
  const ends = [LEGEND.step - LEGEND.badgeSide / 2, LEGEND.badgeSide / 2];
  const leg = arrow(
    ends.map((back) => ({ x: centre.x - back, y: LEGEND.y })),
    WAYPOINT_COLOURS[order],
    2,
  );
  const above = { x: centre.x - LEGEND.step / 2, y: LEGEND.y - 15 };
  return leg + label(String(moves), above, 10, { fill: TEXT_COLOUR }) + mark;
}
