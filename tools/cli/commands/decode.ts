import {
  Bno08xDecoder,
  CaptureReader,
  type DiscardReason,
  type Statistics,
} from "../../../host/index.js";
import { finishOnInterrupt, interruption, note, output, warn } from "../io/console.js";
import { about, inputName, readChunks } from "../io/files.js";
import { openSamples, type SampleSink, type SinkOptions } from "../view/sample-sink.js";
import { describeDevice, DISCARD_TEXT, Summary } from "../view/summary.js";
import { counted } from "../view/table.js";

/** Any more are only counted, in the summary. */
const MOST_WARNINGS = 100;

export interface DecodeOptions extends SinkOptions {
  address?: number;
  sampleRate?: number;
}

const LIKELY_CAUSES: Partial<Record<DiscardReason, string>> = {
  cutOff:
    "each is shorter than its header says, so the log probably prints only the start of a transfer, or wraps it in a way that is not known",
  orphan:
    "each is the second half of a transfer, so the log probably leaves out the reads of the headers",
  deadBus: "every byte is 0xff, so check the device's power, MISO and chip select",
  badLength:
    "the headers make no sense, so check the SPI mode (3) and the bit order, and that this is a BNO08x",
  badChannel:
    "the headers make no sense, so the log may lack the four header bytes, or be of another device",
  unknownReport:
    "the reports are not known, so bytes may be lost or shifted, or be decimal where hex is expected, or MISO and MOSI may be exchanged",
  shortReport: "the reports are cut off, so the log probably prints only the start of a transfer",
  badFrame:
    "no serial frame has its right length, so check the baud rate, and that no bytes are lost",
  noise: "no serial frame is whole, so check the baud rate",
};

function explainEmpty({ discards }: Statistics): string | undefined {
  const [worst] = Object.entries(discards)
    .filter(([, { count }]) => count > 0)
    .sort(([, left], [, right]) => right.count - left.count);
  const cause = worst && LIKELY_CAUSES[worst[0] as DiscardReason];
  return worst && `all of the transfers were discarded${cause ? `: ${cause}` : ""}`;
}

export async function decode(path: string, options: DecodeOptions): Promise<void> {
  const sink = openSamples(options, { sensors: [], isBno08x: () => true });
  const report = await decodeInto(sink, path, options).finally(() => sink.end());
  report();
}

/** Returns what prints the summary. */
async function decodeInto(
  sink: SampleSink,
  path: string,
  options: DecodeOptions,
): Promise<() => void> {
  const summary = new Summary();
  let hasMessages = false;
  let warnings = 0;
  let lastLine = 0;
  let isAtEnd = false;
  let endsAfterHeader = false;
  const complain = (line: number, message: string) => {
    if (++warnings <= MOST_WARNINGS)
      warn(`${inputName(path)}${line > 0 ? `, line ${line}` : ""}: ${message}`);
    if (warnings === MOST_WARNINGS + 1) warn("further faults are only counted");
  };
  const decoder = new Bno08xDecoder({
    toleratesMissingHeaders: true,
    onBatch: (batch) => {
      for (let index = 0; index < batch.length; index++) {
        const sample = batch.sample(index);
        summary.addSample(sample);
        sink.add(sample);
      }
      void sink.flush();
    },
    onEvent: (event) => {
      summary.addEvent(event);
      if (event.kind !== "discarded") return void (hasMessages = true);
      // A capture has to stop somewhere. Between a header read and its cargo, no data is damaged.
      if (isAtEnd && event.byteCount === 0) {
        endsAfterHeader = true;
        return note(`${inputName(path)}, line ${event.line}: the capture ends after a header`);
      }
      complain(
        event.line,
        `${DISCARD_TEXT[event.reason]}, ${counted(event.byteCount, "byte")} discarded`,
      );
    },
  });
  const reader = new CaptureReader(
    {
      transfer: (bytes, timeUs, line) => decoder.transfer(bytes, timeUs, (lastLine = line)),
      serial: (protocol, bytes, timeUs, line) =>
        decoder.serial(protocol, bytes, timeUs, (lastLine = line)),
      problem: (message, line) => {
        summary.addFault("damaged line");
        complain(line, message);
      },
      notice: (message) => warn(`${inputName(path)}: ${message}`),
    },
    { address: options.address, sampleRateHz: options.sampleRate },
  );

  finishOnInterrupt();
  for await (const chunk of readChunks(path)) {
    await about(path, () => reader.push(chunk));
    decoder.flush();
    await sink.flush();
    await output.drained();
  }
  if (!interruption.aborted) {
    await about(path, () => reader.end());
    decoder.flush();
    isAtEnd = true;
    decoder.end(lastLine);
  }
  const statistics = decoder.statistics();
  if (endsAfterHeader && statistics.discards.cutOff) statistics.discards.cutOff.count--;
  const emptiness = summary.sampleCount === 0 && !hasMessages && explainEmpty(statistics);
  return () => {
    if (emptiness) warn(`${inputName(path)}: ${emptiness}`);
    note(
      `input: ${reader.format}\ndevice: ${describeDevice(summary.productIds)}\n${summary.describe(statistics)}`,
    );
  };
}
