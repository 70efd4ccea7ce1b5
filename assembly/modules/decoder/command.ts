// A WASI command: UART-SHTP or UART-RVC bytes on standard input, samples as JSON lines on its output.

import { reserveBytes } from "tickwork/assembly/base/bytes";
import { fault } from "tickwork/assembly/base/fault";
import { Status } from "tickwork/assembly/base/status";
import { Text } from "tickwork/assembly/base/text";
import { Errno, STANDARD_ERROR, STANDARD_INPUT } from "tickwork/assembly/ports/wasi/imports";
import { flush, outputError, putLine, redirectOutput } from "tickwork/assembly/ports/wasi/output";
import { finishOutput, refuse } from "tickwork/assembly/ports/wasi/refusal";
import { moveWhenReady } from "tickwork/assembly/ports/wasi/system";
import { addSampleJson, SAMPLE_JSON_CAPACITY } from "tickwork/assembly/services/sample-json";
import { RvcLine, SerialLine, ShtpLine } from "./serial-lines";

const INPUT_BYTES = 16384;

const input = reserveBytes(INPUT_BYTES);
const text = new Text(SAMPLE_JSON_CAPACITY);
const shtp = new ShtpLine();
const rvc = new RvcLine();
/** Both protocols are tried until one has proved itself. */
let chosen: SerialLine | null = null;
let sampleCount: i64 = 0;

function printSamples(line: SerialLine): void {
  const samples = line.samples;
  for (let index = 0; index < samples.length; index++)
    putLine(addSampleJson(text.clear(), samples.at(index)).toString());
  sampleCount += samples.length;
  samples.clear();
}

function accept(at: usize): void {
  const line = chosen;
  if (line) {
    line.accept(at);
    if (line.samples.length > 0) printSamples(line);
    return;
  }
  shtp.accept(at);
  rvc.accept(at);
  chosen = shtp.isProved ? <SerialLine>shtp : rvc.isProved ? <SerialLine>rvc : null;
  if (chosen) printSamples(chosen!);
}

/** Returns how many bytes there were. */
function readAll(): i64 {
  let totalBytes: i64 = 0;
  while (!outputError) {
    const count = moveWhenReady(false, STANDARD_INPUT, input, INPUT_BYTES);
    // A terminal that has hung up gives an I/O error in place of its end.
    if (count == 0 || count == -Errno.Io) break;
    if (count < 0) refuse("cannot read", "standard input", "", -count);
    for (let index = 0; index < count; index++) accept(input + index);
    totalBytes += count;
    flush();
  }
  return totalBytes;
}

function finish(totalBytes: i64): void {
  const isLoneFrame = rvc.samples.length > 0 && totalBytes <= 1024;
  if (!chosen && !isLoneFrame && totalBytes > 0)
    fault(
      Status.InvalidArgument,
      "the input has no UART-SHTP or UART-RVC frame: it must be raw bytes",
    );
  const line: SerialLine = chosen ? chosen! : rvc;
  line.end();
  printSamples(line);
  finishOutput();
  if (outputError) return;
  redirectOutput(STANDARD_ERROR);
  text.clear().add("samples: ").integer(sampleCount);
  putLine(text.add(", bytes discarded: ").integer(line.discardedBytes).toString());
  flush();
}

finish(readAll());
