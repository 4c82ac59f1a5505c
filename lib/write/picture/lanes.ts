/** A straight part of the route. It runs along the row or column `line`. */
export interface Segment {
  readonly line: number;
  readonly from: number;
  readonly to: number;
}

/** Puts overlapping segments side by side. Returns each one's lane, where 0 is the line's centre. */
export function assignLanes(segments: readonly Segment[]): number[] {
  const lanes: number[] = [];
  for (const segment of segments) {
    const taken = lanes.filter((_, earlier) => overlap(segment, segments[earlier]));
    let lane = 0;
    while (taken.includes(lane)) lane++;
    lanes.push(lane);
  }
  return lanes.map((lane, at) => {
    const onSameLine = lanes.filter((_, other) => segments[other].line === segments[at].line);
    return lane - Math.max(...onSameLine) / 2;
  });
}

function overlap(one: Segment, other: Segment): boolean {
  const first = Math.max(Math.min(one.from, one.to), Math.min(other.from, other.to));
  const last = Math.min(Math.max(one.from, one.to), Math.max(other.from, other.to));
  return one.line === other.line && first < last;
}
