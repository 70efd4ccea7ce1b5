import fc from "fast-check";
import { expect, it } from "vitest";
import { QuadratureDecoder } from "../../../host/node/gpio/quadrature.js";

const levelsAt = (position) => [((position + 1) & 2) !== 0, (position & 2) !== 0];

it("follows any walk, in whatever order the two lines' edges are handed over", () => {
  const steps = fc.array(fc.record({ isForward: fc.boolean(), isRead: fc.boolean() }));
  const property = fc.property(fc.nat(3), steps, (start, walk) => {
    const decoder = new QuadratureDecoder(levelsAt(start));
    let position = start;
    let waiting = [];
    const read = (timeNs) => {
      for (const edge of waiting.sort((left, right) => right.line - left.line)) decoder.add(edge);
      waiting = [];
      expect(decoder.position(timeNs - 3n)).toEqual({ count: position - start, missedEdges: 0 });
    };
    walk.forEach(({ isForward, isRead }, index) => {
      const [before, after] = [levelsAt(position), levelsAt((position += isForward ? 1 : -1))];
      const line = before[0] === after[0] ? 1 : 0;
      waiting.push({ line, high: after[line], timeNs: BigInt(index) });
      if (isRead) read(BigInt(index));
    });
    read(1_000_000n);
  });
  fc.assert(property, { seed: 13 });
});

it("takes a repeated level for a bounce, unless the other line has moved meanwhile", () => {
  const outcome = (...edges) => {
    const decoder = new QuadratureDecoder([false, false]);
    edges.forEach(([line, high], index) => decoder.add({ line, high, timeNs: BigInt(index) }));
    return decoder.position(100n);
  };
  expect(outcome([0, true], [0, true], [1, true])).toEqual({ count: 2, missedEdges: 0 });
  expect(outcome([0, true], [1, true], [0, true]).missedEdges).toBe(1);
});
