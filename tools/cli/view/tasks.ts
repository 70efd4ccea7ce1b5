import type { TaskInfo } from "../../../host/index.js";
import { formatTable } from "./table.js";

const HEADINGS = [
  ...["task", "priority", "state", "processor (%)", "stack used", "of", "worst lateness (µs)"],
  ...["missed deadlines", "longest wait (µs)", "for", "at"],
];

export function describeTasks(tasks: TaskInfo[]): string {
  return formatTable(
    HEADINGS,
    tasks.map(({ frames: [frame], longestWait, ...task }) => [
      ...[
        task.name,
        task.priority,
        task.waitsFor === null ? task.state : `waits for ${task.waitsFor}`,
      ],
      ...[Math.round(task.processorShare * 1e4) / 100, task.stackUsedBytes, task.stackBytes],
      ...[
        task.worstLatenessUs,
        task.missedDeadlines,
        longestWait?.durationUs ?? 0,
        longestWait?.object,
      ],
      frame && `${frame.file}:${frame.line}`,
    ]),
  );
}
