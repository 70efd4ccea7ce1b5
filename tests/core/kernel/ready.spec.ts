import {
  addReady,
  isOutranked,
  mostUrgent,
  removeReady,
  rotate,
} from "tickwork/assembly/kernel/ready";
import { makeTask } from "./tasks";

/** Empties the rings, and gives the names in the order in which the tasks would have run. */
function drain(): string {
  let names = "";
  while (mostUrgent()) {
    names += mostUrgent()!.name;
    removeReady(mostUrgent()!);
  }
  return names;
}

describe("the ready rings", () => {
  it("put the most urgent first, over the whole range, and equals in order", () => {
    const priorities = [0, 30, 31, 0, 31];
    for (let index = 0; index < 5; index++)
      addReady(makeTask("ABCDE".charAt(index), priorities[index]));
    expect(drain()).toBe("CEBAD");
  });

  it("rotate only among equals", () => {
    const first = makeTask("A", 2);
    addReady(first);
    addReady(makeTask("L", 1));
    expect(rotate(first)).toBe(false);
    addReady(makeTask("B", 2));
    addReady(makeTask("C", 2));
    expect(rotate(first)).toBe(true);
    expect(drain()).toBe("BCAL");
  });

  throws("refuse to let go of a task that they do not hold", () => {
    removeReady(makeTask("A", 2));
  });

  throws("refuse a task that is in a ring already", () => {
    const task = makeTask("A", 2);
    task.nextReady = task;
    addReady(task);
  });

  it("outrank a task only with a greater priority", () => {
    const lower = makeTask("A", 30);
    const highest = makeTask("H", 31);
    addReady(lower);
    addReady(makeTask("B", 30));
    expect(isOutranked(lower)).toBe(false);
    addReady(highest);
    expect(isOutranked(lower)).toBe(true);
    expect(isOutranked(highest)).toBe(false);
    removeReady(lower);
    expect(drain()).toBe("HB");
  });
});
