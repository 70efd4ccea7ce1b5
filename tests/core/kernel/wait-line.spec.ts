import { KernelObject } from "tickwork/assembly/kernel/kernel-object";
import { WaitLine } from "tickwork/assembly/kernel/wait-line";
import { makeTask } from "./tasks";

/** The names from the front, and then from the back. */
function namesIn(line: WaitLine): string {
  let names = "";
  let task = line.first;
  while (task) {
    names += task.name;
    task = task.nextInLine;
  }
  names += " ";
  task = line.last;
  while (task) {
    names += task.name;
    task = task.previousInLine;
  }
  return names;
}

function makeLine(): WaitLine {
  const line = new WaitLine(new KernelObject("test"));
  const priorities = [2, 3, 2, 3, 0];
  for (let index = 0; index < 5; index++)
    line.join(makeTask("ABCDE".charAt(index), priorities[index]));
  return line;
}

describe("a wait line", () => {
  it("is ordered by priority, then by arrival", () => {
    expect(namesIn(makeLine())).toBe("BDACE ECADB");
  });

  throws("refuses a task that is in line already", () => {
    const line = makeLine();
    line.join(line.first!);
  });

  throws("refuses to be left by another line's task", () => {
    makeLine().leave(makeLine().first!);
  });

  it("can be left from the middle and from either end", () => {
    const line = makeLine();
    line.leave(line.first!.nextInLine!);
    line.leave(line.first!);
    line.leave(line.last!);
    expect(namesIn(line)).toBe("AC CA");
    line.leave(line.first!);
    line.leave(line.last!);
    expect(namesIn(line)).toBe(" ");
  });
});
