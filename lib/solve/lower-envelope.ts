// Used by steps 3 and 4: the cheapest source for each column of the current row.

import { type Candidate, NO_CANDIDATE, UNREACHABLE } from "./candidates.ts";
import { add, addRange, atOrBefore, remove, removeRange, wordsFor } from "./column-set.ts";

/** The lowest point of one source's V. Its range is the columns where this V is the lowest. */
class Vertex {
  column = 0;
  candidate: Candidate = NO_CANDIDATE;
  cost = UNREACHABLE;
  rangeStart = 0;
  rangeEnd = 0;
  left: Vertex = this;
  right: Vertex = this;

  constructor(column: number) {
    this.column = column;
  }
}

/**
 * Along a row, the cost of coming from one source has the shape of a V, with its vertex at the
 * source's column. The lower envelope is the minimum of those Vs. Only vertices that lie on it are
 * kept, so the cheapest source for a column is the nearest vertex on its left or on its right.
 */
export class LowerEnvelope {
  /** The columns in which a cell can still become a candidate. */
  readonly open: Int32Array;
  private readonly vertexColumns: Int32Array;
  /** Indexed by column. Each object is created on first use, and then reused. */
  private readonly vertices: Vertex[];
  private rightEdge = 0;

  constructor(maxColumns: number) {
    this.open = new Int32Array(wordsFor(maxColumns));
    this.vertexColumns = new Int32Array(wordsFor(maxColumns));
    this.vertices = new Array(maxColumns + 2);
  }

  /** Leaves only a sentinel outside each edge, so that every column has a vertex on both sides. */
  clear(columns: number): void {
    const { open, vertexColumns } = this;
    for (let word = 0; word < wordsFor(columns); word++) open[word] = vertexColumns[word] = 0;
    vertexColumns[0] = 1;
    this.rightEdge = columns + 1;
    const edge = this.vertexAt(this.rightEdge);
    edge.cost = UNREACHABLE;
    this.vertexAt(0).right = edge;
  }

  /** Adds a source if it lowers the envelope, and opens the columns in its range. */
  addSource(candidate: Candidate, column: number, cost: number): void {
    const { vertexColumns } = this;
    let left = this.vertices[atOrBefore(vertexColumns, column)];
    let { right } = left;
    if (cost >= left.cost + (column - left.column)) return;
    if (cost >= right.cost + (right.column - column)) return;

    while (left.column > 0 && cost + (column - left.column) < left.cost) {
      remove(vertexColumns, left.column);
      left = left.left;
    }
    while (right.column < this.rightEdge && cost + (right.column - column) < right.cost) {
      remove(vertexColumns, right.column);
      right = right.right;
    }
    const vertex = this.vertexAt(column);
    vertex.candidate = candidate;
    vertex.cost = cost;
    add(vertexColumns, column);
    makeNeighbours(left, vertex);
    makeNeighbours(vertex, right);
    addRange(this.open, vertex.rangeStart, vertex.rangeEnd);
  }

  /** The vertex of the V that is lowest at `column`. */
  lowestVertexAt(column: number): Vertex {
    const left = this.vertices[atOrBefore(this.vertexColumns, column)];
    return column <= left.rangeEnd ? left : left.right;
  }

  /** Closes `column`, and the columns in the vertex's range that lie behind it. */
  closeBehind(column: number, vertex: Vertex): void {
    const first = column > vertex.column ? column : vertex.rangeStart;
    const last = column < vertex.column ? column : vertex.rangeEnd;
    removeRange(this.open, first, last);
  }

  private vertexAt(column: number): Vertex {
    this.vertices[column] ??= new Vertex(column);
    return this.vertices[column];
  }
}

/** Links two vertices, and ends their ranges where their Vs cross. */
function makeNeighbours(left: Vertex, right: Vertex): void {
  const crossing = (left.column + right.column + right.cost - left.cost) >> 1;
  left.rangeEnd = Math.max(left.column, Math.min(crossing, right.column - 1));
  right.rangeStart = left.rangeEnd + 1;
  left.right = right;
  right.left = left;
}
