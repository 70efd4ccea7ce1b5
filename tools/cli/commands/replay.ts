import { replay } from "../../../host/index.js";
import { interruption, output, warn } from "../io/console.js";
import { inputName, readChunks, requireDistinct } from "../io/files.js";
import { consoleFilter } from "../io/printable.js";
import { openTraceFile } from "../io/trace-file.js";
import { seconds } from "../view/table.js";

export async function replayCommand(path: string, options: { trace?: string }): Promise<void> {
  requireDistinct(path, options.trace);
  const trace = openTraceFile(options.trace);
  const filter = consoleFilter(process.stdout.isTTY);
  try {
    const { complete, timeUs } = await replay(readChunks(path), {
      onPrint: (line) => output.writeRaw(filter(`${line}\n`)),
      onConsole: (text) => output.writeRaw(filter(text)),
      onTrace: trace?.onTrace,
      pace: () => output.drained(),
    });
    if (!complete && !interruption.aborted) {
      warn(
        `${inputName(path)} was cut off, as by a crash: it has been replayed up to the cut, at ${seconds(timeUs)}`,
      );
    }
  } finally {
    trace?.close();
  }
}
