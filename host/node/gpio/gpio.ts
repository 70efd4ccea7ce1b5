import type { Pin, PinSettings, Unsubscribe } from "../../board/board.js";
import { failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { requireLinux } from "../system/device-file.js";
import { loadLibc } from "../system/libc.js";
import { GPIO } from "./chip.js";
import { edgeTimeConverter } from "./edge-time.js";
import { checkLine, type GpioLine } from "./find-line.js";
import { Line } from "./line.js";
import { LineFlag } from "./uapi.js";

/** What `openGpio` takes for an input. */
export interface GpioInputOptions {
  direction: "input";
  /** The real clock in whose time edges are given. */
  clock: Clock;
  /** The default leaves the line as the system set it. */
  pull?: "up" | "down" | "none";
  /** The default is both. `"none"` is for a line that cannot interrupt. */
  edges?: "both" | "falling" | "rising" | "none";
}

/** What `openGpio` takes for an output. */
export interface GpioOutputOptions {
  direction: "output";
  /** The level from the moment that the line is an output. Give its inactive one. */
  startHigh: boolean;
}

/** An input line, from `openGpio`. */
export interface GpioInput extends Pin {
  /** How many edges the kernel has thrown away, because over 1024 were waiting to be read. */
  readonly droppedEdges: number;
  read(): boolean;
  watch(
    onEdge: (high: boolean, timeUs: number) => void,
    onDropped?: (count: number) => void,
  ): Unsubscribe;
  close(): Promise<void>;
}

/** An output line, from `openGpio`. */
export interface GpioOutput extends Pin {
  read(): boolean;
  write(high: boolean): void;
  close(): Promise<void>;
}

/** Options for `openGpioPin`. */
export interface GpioPinOptions {
  /** The real clock in whose time edges are given. */
  clock: Clock;
  /** The pull until the firmware chooses one. The default leaves the line as the system set it. */
  pull?: "up" | "down" | "none";
}

/** A line whose direction firmware chooses, from `openGpioPin`. */
export interface GpioPin extends GpioInput, GpioOutput {
  configure(settings: PinSettings): void;
  write(high: boolean): void;
  watch: GpioInput["watch"];
}

const MODES = {
  input: LineFlag.input,
  output: LineFlag.output,
  openDrain: LineFlag.output | LineFlag.openDrain,
};
const PULLS = { up: LineFlag.pullUp, down: LineFlag.pullDown, none: LineFlag.pullNone };
const EDGES = {
  both: LineFlag.edgeRising | LineFlag.edgeFalling,
  falling: LineFlag.edgeFalling,
  rising: LineFlag.edgeRising,
  none: 0,
};

function choose<Value>(option: string, choices: Record<string, Value>, key: string): Value {
  if (Object.hasOwn(choices, key)) return choices[key] as Value;
  throw invalid(`${option} is one of ${Object.keys(choices).join(", ")}, not ${key}`);
}

function claim(name: GpioLine, flags: number, high = false) {
  checkLine(name);
  requireLinux(`GPIO line ${name}`, GPIO);
  const line = new Line(loadLibc("a GPIO line"), name, flags, high);
  return { line, read: () => line.read(), close: () => Promise.resolve(line.close()) };
}

/** Claims a line for both of its edges, in the kernel's own time. */
export function claimEdges(name: GpioLine, pull: GpioPinOptions["pull"]): Line {
  return claim(name, LineFlag.input | pullFlags(pull) | EDGES.both).line;
}

function pullFlags(pull: GpioPinOptions["pull"]): number {
  return pull === undefined ? 0 : choose("pull", PULLS, pull);
}

function watcherOf(line: Line, clock: Clock): GpioInput["watch"] {
  const toClockUs = edgeTimeConverter(clock);
  return (onEdge, onDropped) =>
    line.watch((high, timeNs, droppedBefore) => {
      if (droppedBefore > 0) onDropped?.(droppedBefore);
      onEdge(high, toClockUs(timeNs));
    });
}

function inputFlags({ clock, pull }: GpioPinOptions): number {
  if (clock?.isVirtual !== false)
    throw invalid("a GPIO input needs a real clock for the times of its edges");
  return LineFlag.input | pullFlags(pull);
}

function openInput(name: GpioLine, options: GpioInputOptions): GpioInput {
  const { clock, edges = "both" } = options;
  const { line, ...pin } = claim(name, inputFlags(options) | choose("edges", EDGES, edges));
  const watch = watcherOf(line, clock);
  return {
    ...pin,
    get droppedEdges() {
      return line.droppedEdges;
    },
    watch(onEdge, onDropped) {
      if (edges !== "none") return watch(onEdge, onDropped);
      throw failure(Status.Unsupported, `watch GPIO line ${name}`, "it was opened without edges");
    },
  };
}

function openOutput(name: GpioLine, { startHigh }: GpioOutputOptions): GpioOutput {
  if (typeof startHigh !== "boolean") throw invalid("a GPIO output needs startHigh: true or false");
  const { line, ...pin } = claim(name, LineFlag.output, startHigh);
  return { ...pin, write: (high) => line.write(high) };
}

function openPin(name: GpioLine, options: GpioPinOptions): GpioPin {
  let flags = inputFlags({ ...options });
  let isChosen = false;
  const { line, ...pin } = claim(name, flags);
  const watch = watcherOf(line, options.clock);
  const refuse = (verb: string, reason: string) =>
    failure(Status.Unsupported, `${verb} GPIO line ${name}`, reason);

  // Edges are asked for only when they are wanted, because not every line can interrupt.
  function apply(wanted: number, high: boolean, hasEdges = line.isWatched): void {
    if (hasEdges && wanted & LineFlag.output)
      throw refuse("both drive and watch", "Linux reports the edges of inputs only");
    line.configure(wanted | (hasEdges ? EDGES.both : 0), high);
    flags = wanted;
  }

  return {
    ...pin,
    get droppedEdges() {
      return line.droppedEdges;
    },
    configure({ mode, pull, startHigh }) {
      apply(choose("mode", MODES, mode) | choose("pull", PULLS, pull), startHigh);
      isChosen = true;
    },
    write(high) {
      if (flags & LineFlag.output) line.write(high);
      else if (isChosen) throw refuse("write", "it is an input");
      else apply(LineFlag.output, high);
    },
    watch(onEdge, onDropped) {
      if (!line.isWatched) apply(flags, false, true);
      return watch(onEdge, onDropped);
    },
  };
}

/**
 * Claims one line of a Linux GPIO chip, for firmware to configure. Until it does, the line is an
 * input that its first write turns into an output.
 */
export function openGpioPin(line: GpioLine, options: GpioPinOptions): Promise<GpioPin> {
  return new Promise((resolve) => resolve(openPin(line, options)));
}

/** Claims one line of a Linux GPIO chip. */
export function openGpio(line: GpioLine, options: GpioInputOptions): Promise<GpioInput>;
export function openGpio(line: GpioLine, options: GpioOutputOptions): Promise<GpioOutput>;
export function openGpio(
  line: GpioLine,
  options: GpioInputOptions | GpioOutputOptions,
): Promise<GpioInput | GpioOutput> {
  return new Promise((resolve) => {
    if (options?.direction === "input") resolve(openInput(line, options));
    else if (options?.direction === "output") resolve(openOutput(line, options));
    else throw invalid('a GPIO line needs a direction: "input" or "output"');
  });
}
