// SVG building blocks. They escape nothing, because their text is only ours or a checked cell.

export interface Coordinates {
  readonly x: number;
  readonly y: number;
}

export const TEXT_COLOUR = "#1f2937";
export const FAINT_TEXT_COLOUR = "#64748b";
export const LINE_COLOUR = "#d8dee6";
export const BACKGROUND_COLOUR = "#ffffff";

/** One each for S, 1 to 9 and G. A leg has the colour of the waypoint that it leads to. */
export const WAYPOINT_COLOURS: readonly string[] = [
  TEXT_COLOUR,
  "#d32f2f",
  "#1565c0",
  "#2e7d32",
  "#c75b00",
  "#7b1fa2",
  "#00838f",
  "#d81b8c",
  "#827717",
  "#6d4c41",
  TEXT_COLOUR,
];

type Attributes = Record<string, string | number>;

export function element(name: string, attributes: Attributes, content = ""): string {
  const attributeText = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? round(value) : value}"`)
    .join("");
  return content ? `<${name}${attributeText}>${content}</${name}>` : `<${name}${attributeText}/>`;
}

/** The baseline that centres text on `y`. Some renderers do not support `dominant-baseline`. */
export function baseline(y: number, fontSize: number): number {
  return y + fontSize * 0.36;
}

/** Text that is centred vertically on `y`. */
export function label(
  text: string,
  { x, y }: Coordinates,
  size: number,
  style: Attributes,
): string {
  return element("text", { x, y: baseline(y, size), "font-size": size, ...style }, text);
}

export function square({ x, y }: Coordinates, side: number, style: Attributes): string {
  const box = { x: x - side / 2, y: y - side / 2, width: side, height: side, rx: side / 5 };
  return element("rect", { ...box, ...style });
}

export function badge(cell: string, centre: Coordinates, side: number, colour: string): string {
  const letter = label(cell, centre, side * 0.66, {
    fill: BACKGROUND_COLOUR,
    "font-weight": "bold",
  });
  return square(centre, side, { fill: colour }) + letter;
}

/** A line of horizontal and vertical segments, with an arrowhead at the last point. */
export function arrow(points: Coordinates[], colour: string, width: number): string {
  const [before, tip] = points.slice(-2);
  const head = 3 + width * 1.5;
  const dx = Math.sign(tip.x - before.x) * head;
  const dy = Math.sign(tip.y - before.y) * head;
  const headBase = { x: tip.x - dx, y: tip.y - dy };
  const corners = [0.55, -0.55].map((side) => ({
    x: headBase.x + dy * side,
    y: headBase.y + dx * side,
  }));
  const shaft = pointList([...points.slice(0, -1), headBase]);
  return (
    element("polyline", { points: shaft, fill: "none", stroke: colour, "stroke-width": width }) +
    element("polygon", { points: pointList([tip, ...corners]), fill: colour })
  );
}

function pointList(points: Coordinates[]): string {
  return points.map(({ x, y }) => `${round(x)},${round(y)}`).join(" ");
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}
