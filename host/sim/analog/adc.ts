import type { Adc, AdcSettings, Answer } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { Random } from "../random.js";
import { finite, list, noOthers, positive, whole } from "../checks.js";
import { type AnalogFault, FalliblePart } from "./faults.js";
import { type AnalogSource, type NamedDacs, type Signal, signalOf } from "./sources.js";

const MOST_CHANNELS = 256;

/** Options for a `SimulatedAdc`. */
export interface SimulatedAdcOptions {
  /** What each channel is wired to. The default is one channel at 0 V. */
  channels?: readonly AnalogSource[];
  /** The default is 12. */
  resolutionBits?: number;
  /** The default is 3.3. */
  referenceVolts?: number;
  /** What else `configure` may choose. The default is every even resolution from 6 bits up to its own. */
  otherResolutionsBits?: readonly number[];
  /** The default is none. */
  otherReferencesVolts?: readonly number[];
  /** With 0, the default, it answers at once. */
  conversionUs?: number;
  /** The standard deviation of the noise on each conversion. */
  noiseVolts?: number;
  seed?: number;
  /** It reads `volts * (1 + gainError) + offsetErrorVolts`. */
  offsetErrorVolts?: number;
  gainError?: number;
  faults?: readonly AnalogFault[];
}

function evenResolutionsBelow(resolutionBits: number): number[] {
  const resolutions = [];
  for (let bits = 6; bits < resolutionBits; bits += 2) resolutions.push(bits);
  return resolutions;
}

/** A converter that samples at the start of each conversion, and clips at both ends of its range. */
export class SimulatedAdc extends FalliblePart implements Adc {
  /** How many conversions have begun. */
  conversionCount = 0;
  private settings: AdcSettings;
  private readonly resolutionsBits: number[];
  private readonly referencesVolts: number[];
  private readonly conversionUs: number;
  private readonly distort: (volts: number) => number;
  private readonly signals: Signal[];
  private readonly heldVolts: (number | undefined)[] = [];

  /** `dacs` are those that a channel's source may name. */
  constructor(
    clock: Clock,
    options: SimulatedAdcOptions = {},
    private readonly dacs: NamedDacs = {},
  ) {
    const {
      channels = [0],
      resolutionBits = 12,
      referenceVolts = 3.3,
      otherResolutionsBits = evenResolutionsBelow(whole("resolutionBits", resolutionBits, 1, 31)),
      otherReferencesVolts = [],
      conversionUs = 0,
      noiseVolts = 0,
      seed = 1,
      offsetErrorVolts = 0,
      gainError = 0,
      faults = [],
      ...others
    } = options;
    noOthers(others);
    super(
      clock,
      whole("channels.length", list("channels", channels).length, 1, MOST_CHANNELS) - 1,
      faults,
    );
    this.signals = channels.map((source, index) => signalOf(source, `channels[${index}]`, dacs));
    this.settings = { resolutionBits, referenceVolts };
    this.resolutionsBits = [
      whole("resolutionBits", resolutionBits, 1, 31),
      ...list("otherResolutionsBits", otherResolutionsBits).map((bits, index) =>
        whole(`otherResolutionsBits[${index}]`, bits, 1, 31),
      ),
    ];
    this.referencesVolts = [
      positive("referenceVolts", referenceVolts),
      ...list("otherReferencesVolts", otherReferencesVolts).map((volts, index) =>
        positive(`otherReferencesVolts[${index}]`, volts),
      ),
    ];
    this.conversionUs = finite("conversionUs", conversionUs, 0);
    finite("noiseVolts", noiseVolts, 0);
    finite("offsetErrorVolts", offsetErrorVolts);
    const gain = 1 + finite("gainError", gainError, -1);
    const random = new Random(finite("seed", seed));
    this.distort = (volts) => volts * gain + offsetErrorVolts + noiseVolts * random.normal();
  }

  get channelCount(): number {
    return this.signals.length;
  }

  get resolutionBits(): number {
    return this.settings.resolutionBits;
  }

  get referenceVolts(): number {
    return this.settings.referenceVolts;
  }

  /** Wires a channel to something else. */
  connect(channel: number, source: AnalogSource): void {
    whole("channel", channel, 0, this.channelCount - 1);
    this.signals[channel] = signalOf(source, "source", this.dacs);
  }

  configure({ resolutionBits, referenceVolts }: AdcSettings): void {
    const { resolutionsBits, referencesVolts } = this;
    if (!resolutionsBits.includes(resolutionBits) || !referencesVolts.includes(referenceVolts)) {
      const offer = `${resolutionsBits.join(" or ")} bits at ${referencesVolts.join(" or ")} V`;
      throw new TickworkError(Status.Unsupported, `the simulated ADC has only ${offer}`);
    }
    this.settings = { resolutionBits, referenceVolts };
  }

  convert(channel: number): Answer<number> {
    return this.attempt(channel, (isStuck) => {
      this.conversionCount++;
      const volts = (this.heldVolts[channel] =
        (isStuck ? this.heldVolts[channel] : undefined) ??
        this.distort((this.signals[channel] as Signal)(this.ageUs)));
      const steps = 2 ** this.resolutionBits;
      const count = Math.min(
        Math.max(Math.round((volts / this.referenceVolts) * steps), 0),
        steps - 1,
      );
      return this.conversionUs === 0
        ? count
        : this.clock.sleep(this.conversionUs).then(() => count);
    });
  }
}
