import { Status } from "tickwork/assembly/base/status";
import { CanFilters } from "tickwork/assembly/hal/can/filters";
import { CanFrame } from "tickwork/assembly/hal/can/frame";
import { LatestCanFrames } from "tickwork/assembly/hal/can/latest";
import {
  formatFrame,
  LONGEST_LINE_BYTES,
  SlcanLine,
  SlcanParser,
} from "tickwork/assembly/hal/can/slcan-line";

const frame = new CanFrame();
const parser = new SlcanParser();
const line = new StaticArray<u8>(LONGEST_LINE_BYTES);

function parse(text: string): SlcanLine {
  let kind = SlcanLine.Incomplete;
  for (let index = 0; index < text.length; index++) kind = parser.accept(text.charCodeAt(index));
  return kind;
}

let seed: u32 = 1;
function below(limit: u32): u32 {
  seed = seed * 1_664_525 + 1_013_904_223;
  return <u32>((<u64>seed * limit) >> 32);
}

function randomLine(): i32 {
  if (below(2)) frame.standard(below(0x800));
  else frame.extended(below(0x2000_0000));
  if (below(4) == 0) frame.remote(below(9));
  else for (let count = below(9); count > 0; count--) frame.add(<u8>below(256));
  return formatFrame(frame, line);
}

function isSameFrame(other: CanFrame): bool {
  const isSameKind = other.isExtended == frame.isExtended && other.isRemote == frame.isRemote;
  return (
    isSameKind && other.id == frame.id && other.length == frame.length && other.data == frame.data
  );
}

describe("SlcanParser", () => {
  it("reads frames in either case, with or without a timestamp", () => {
    expect(parse("t1aB2c0FFEA5F\r")).toBe(SlcanLine.Frame);
    frame.standard(0x1ab).add(0xc0).add(0xff);
    expect(isSameFrame(parser.frame)).toBe(true);
    expect(parse("\nR1FFFFFFF8\r")).toBe(SlcanLine.Frame);
    frame.extended(0x1fff_ffff).remote(8);
    expect(isSameFrame(parser.frame)).toBe(true);
  });

  it("reads replies", () => {
    expect(parse("\r")).toBe(SlcanLine.Accepted);
    expect(parse("z\r")).toBe(SlcanLine.Accepted);
    expect(parse("Z\r")).toBe(SlcanLine.Accepted);
    expect(parse("\x07")).toBe(SlcanLine.Refused);
    expect(parse("FA4\r")).toBe(SlcanLine.Flags);
    expect(parser.flags).toBe(0xa4);
  });

  it("refuses lines that are nearly frames", () => {
    const lines = [
      "t",
      "t123",
      "t8000",
      "T200000000",
      "t1231A",
      "t1231AG",
      "t1230AA",
      "r1239",
      "r1231AA",
      "t1239112233445566778899",
      "x1230",
      "F1",
      "T0000000181122334455667788000000",
    ];
    for (let index = 0; index < lines.length; index++)
      expect(parse(lines[index] + "\r")).toBe(SlcanLine.Malformed, lines[index]);
  });

  it("reads back any frame that is written", () => {
    for (let round = 0; round < 500; round++) {
      let kind = SlcanLine.Incomplete;
      for (let index = 0, length = randomLine(); index < length; index++)
        kind = parser.accept(line[index]);
      expect(kind == SlcanLine.Frame && isSameFrame(parser.frame)).toBe(true);
    }
  });
});

describe("CanFilters", () => {
  it("has room for sixteen valid ids, and accepts all once cleared", () => {
    const filters = new CanFilters();
    expect(filters.addStandard(0x800)).toBe(Status.InvalidArgument);
    for (let id = 0; id < 16; id++) filters.addStandard(id);
    expect(filters.addExtended(16)).toBe(Status.Full);
    expect(filters.accepts(frame.standard(15))).toBe(true);
    expect(filters.accepts(frame.extended(15))).toBe(false);
    filters.clear();
    expect(filters.accepts(frame)).toBe(true);
  });
});

describe("LatestCanFrames", () => {
  it("keeps the kinds of id apart, passes over requests, and counts ids that find no room", () => {
    const latest = new LatestCanFrames(2);
    latest.put(frame.standard(1).add(1));
    latest.put(frame.extended(1).add(2));
    latest.put(frame.standard(2).add(3));
    latest.put(frame.standard(1).add(4));
    latest.put(frame.standard(1).remote(1));
    expect(latest.dropped).toBe(1);
    expect(latest.getStandard(2, frame)).toBe(Status.NotFound);
    latest.getStandard(1, frame);
    expect(frame.data).toBe(4);
    latest.getExtended(1, frame);
    expect(frame.data).toBe(2);
  });
});
