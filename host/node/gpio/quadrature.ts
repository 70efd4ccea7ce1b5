/** An edge of line A (0) or line B (1). */
export interface EncoderEdge {
  line: 0 | 1;
  high: boolean;
  timeNs: bigint;
}

interface Position {
  levels: [boolean, boolean];
  lastLine: number;
  count: number;
  missedEdges: number;
}

function step(position: Position, { line, high }: EncoderEdge): void {
  const { levels } = position;
  if (levels[line] === high) {
    // A contact's bounce repeats a level too, but nets nothing unless the other line has moved.
    if (position.lastLine === 1 - line) position.missedEdges++;
  } else {
    levels[line] = high;
    position.count += (levels[0] !== levels[1]) === (line === 0) ? 1 : -1;
  }
  position.lastLine = line;
}

/**
 * Counts all four edges of each cycle, upwards when A leads B. Each line has its own queue, and two
 * edges in the wrong order would count backwards, so edges are put in the order of their times.
 */
export class QuadratureDecoder {
  private readonly settled: Position;
  private recent: EncoderEdge[] = [];

  constructor(levels: [boolean, boolean]) {
    this.settled = { levels, lastLine: -1, count: 0, missedEdges: 0 };
  }

  get unsettledEdges(): number {
    return this.recent.length;
  }

  add(edge: EncoderEdge): void {
    this.recent.push(edge);
  }

  /** The position after every edge so far. No edge earlier than `completeNs` may still come. */
  position(completeNs: bigint): { count: number; missedEdges: number } {
    const edges = this.recent.sort((left, right) => Number(left.timeNs - right.timeNs));
    this.recent = edges.filter(({ timeNs }) => timeNs >= completeNs);
    for (const edge of edges) if (edge.timeNs < completeNs) step(this.settled, edge);
    const latest: Position = { ...this.settled, levels: [...this.settled.levels] };
    for (const edge of this.recent) step(latest, edge);
    // A recent edge may only seem to be missing.
    return { count: latest.count, missedEdges: this.settled.missedEdges };
  }
}
