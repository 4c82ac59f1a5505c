import { cellsOfRow, distance, type Grid, type Point } from "../../grid.ts";
import type { Waypoint } from "../../solve/solve.ts";
import { assignLanes } from "./lanes.ts";
import {
  arrow,
  BACKGROUND_COLOUR,
  badge,
  baseline,
  type Coordinates,
  element,
  FAINT_TEXT_COLOUR,
  LINE_COLOUR,
  label,
  WAYPOINT_COLOURS,
} from "./svg.ts";

const MAX_SIDE_WITH_CELLS = 60;
/** Room for the row and column numbers. */
const GUTTER = { x: 34, y: 20 };

export function showsCells({ rows, columns }: Grid): boolean {
  return Math.max(rows, columns) <= MAX_SIDE_WITH_CELLS;
}

/**
 * The grid with its route. A grid that is too large to show its cells is reduced to its edges and
 * the rows and columns of its waypoints, because at full scale a short route would be a dot.
 */
export class Board {
  readonly width: number;
  readonly height: number;
  private readonly grid: Grid;
  private readonly waypoints: readonly Waypoint[];
  private readonly rows: number[];
  private readonly columns: number[];
  private readonly cellSide: number;
  private readonly badgeSide: number;
  private readonly fontSize: number;

  constructor(grid: Grid, waypoints: readonly Waypoint[]) {
    const shown = (axis: keyof Point, last: number): number[] =>
      showsCells(grid)
        ? Array.from({ length: last }, (_, at) => at + 1)
        : [...new Set([1, last, ...waypoints.map((point) => point[axis])])].sort((a, b) => a - b);
    this.grid = grid;
    this.waypoints = waypoints;
    this.rows = shown("row", grid.rows);
    this.columns = shown("column", grid.columns);
    const longest = Math.max(this.rows.length, this.columns.length);
    this.cellSide = Math.max(32, Math.min(96, Math.floor(800 / longest)));
    this.badgeSide = this.cellSide * 0.56;
    this.fontSize = Math.max(14, Math.round(this.cellSide * 0.3));
    this.width = GUTTER.x + this.columns.length * this.cellSide;
    this.height = GUTTER.y + this.rows.length * this.cellSide;
  }

  draw(): string[] {
    const badges = this.waypoints.map((waypoint, order) =>
      badge(waypoint.cell, this.centre(waypoint), this.badgeSide, WAYPOINT_COLOURS[order]),
    );
    const cellLabels = showsCells(this.grid) ? [this.cellBackgrounds(), this.cellLabels()] : [];
    return [this.gridLines(), this.axisLabels(), ...this.legs(), ...cellLabels, ...badges];
  }

  private centre({ row, column }: Point): Coordinates {
    return {
      x: GUTTER.x + (this.columns.indexOf(column) + 0.5) * this.cellSide,
      y: GUTTER.y + (this.rows.indexOf(row) + 0.5) * this.cellSide,
    };
  }

  private gridLines(): string {
    let path = "";
    for (let y = GUTTER.y; y <= this.height; y += this.cellSide) {
      path += `M${GUTTER.x} ${y}H${this.width}`;
    }
    for (let x = GUTTER.x; x <= this.width; x += this.cellSide) {
      path += `M${x} ${GUTTER.y}V${this.height}`;
    }
    // LibreOffice fills the area between the lines unless it is told not to.
    return element("path", { d: path, fill: "none", stroke: LINE_COLOUR });
  }

  private axisLabels(): string {
    const left = this.rows.map((row) => {
      const at = { ...this.centre({ row, column: 1 }), x: GUTTER.x - 6 };
      return label(String(row), at, 11, { "text-anchor": "end" });
    });
    const above = this.columns.map((column) =>
      label(String(column), { ...this.centre({ row: 1, column }), y: GUTTER.y - 10 }, 11, {}),
    );
    return element("g", { fill: FAINT_TEXT_COLOUR }, [...left, ...above].join(""));
  }

  /** A white disc behind each character that the route crosses, so that it stays readable. */
  private cellBackgrounds(): string {
    const discs = new Set<string>();
    for (const cell of cellsBetween(this.waypoints)) {
      const { x, y } = this.centre(cell);
      discs.add(element("circle", { cx: x, cy: y, r: this.fontSize * 0.62 }));
    }
    return element("g", { fill: BACKGROUND_COLOUR, stroke: LINE_COLOUR }, [...discs].join(""));
  }

  /** One element for each cell, because some renderers misplace text with several `x` values. */
  private cellLabels(): string {
    const lines = this.rows.map((row) => {
      const texts = [...cellsOfRow(this.grid, row)].map((cell, at) => {
        const { x, y } = this.centre({ row, column: at + 1 });
        return element("text", { x, y: baseline(y, this.fontSize) }, cell);
      });
      return texts.join("");
    });
    return element("g", { fill: FAINT_TEXT_COLOUR, "font-size": this.fontSize }, lines.join("\n"));
  }

  /** Like the solution's route, each leg goes up or down first, and then left or right. */
  private legs(): string[] {
    const centres = this.waypoints.map((waypoint) => this.centre(waypoint));
    const legs = centres.slice(1).map((to, leg) => ({ from: centres[leg], to }));
    const verticalLanes = assignLanes(
      legs.map(({ from, to }) => ({ line: from.x, from: from.y, to: to.y })),
    );
    const horizontalLanes = assignLanes(
      legs.map(({ from, to }) => ({ line: to.y, from: from.x, to: to.x })),
    );
    const maxLanes = 2 * Math.max(0, ...[...verticalLanes, ...horizontalLanes].map(Math.abs)) + 1;
    const laneWidth = (this.badgeSide * 0.9) / Math.max(maxLanes, 4);

    return legs.map(({ from, to }, leg) => {
      const x = from.x + verticalLanes[leg] * laneWidth;
      const y = to.y + horizontalLanes[leg] * laneWidth;
      const edge = (start: number, end: number): number =>
        end - (Math.sign(end - start) * this.badgeSide) / 2;
      const points: Coordinates[] = [from.y === to.y ? { x: from.x, y } : { x, y: from.y }];
      if (from.x !== to.x && from.y !== to.y) points.push({ x, y });
      points.push(from.x === to.x ? { x, y: edge(from.y, to.y) } : { x: edge(from.x, to.x), y });
      return arrow(points, WAYPOINT_COLOURS[leg + 1], Math.min(4, laneWidth * 0.55));
    });
  }
}

/** The cells that the route crosses, except those under a waypoint's badge. */
function cellsBetween(waypoints: readonly Point[]): Point[] {
  const cells: Point[] = [];
  for (const [leg, to] of waypoints.slice(1).entries()) {
    let { row, column } = waypoints[leg];
    while (row !== to.row || column !== to.column) {
      if (row !== to.row) row += Math.sign(to.row - row);
      else column += Math.sign(to.column - column);
      cells.push({ row, column });
    }
  }
  return cells.filter((cell) => waypoints.every((waypoint) => distance(cell, waypoint) > 0));
}
