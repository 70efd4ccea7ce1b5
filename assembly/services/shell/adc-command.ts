import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { statusName } from "../../base/status-names";
import { Adc } from "../../hal/analog/adc";
import { Command } from "./command";
import { Shell } from "./shell";

/** A converter that firmware keeps to itself must not hang the shell. */
const TIMEOUT_US: i64 = 1_000_000;

class AdcCommand extends Command {
  readonly converters: Array<Adc> = new Array<Adc>();
  private count: Slot<i32> = new Slot<i32>();

  constructor() {
    super("adc", "[ADC] [CHANNEL]", "read the analog inputs");
  }

  run(shell: Shell): Status {
    const words = shell.arguments;
    const named = this.choices.indexOf(words.text(1));
    const channelWord = named < 0 ? 1 : 2;
    if (named < 0 && words.count > 1 && isNaN(words.number(1)))
      return shell.refuse("there is no ADC ", words.text(1));
    if (words.count > channelWord + 1) return Status.InvalidArgument;
    if (words.count > channelWord) {
      const index = max(named, 0);
      const channel = words.number(channelWord);
      if (channel != <f64>(<i32>channel) || !this.converters[index].hasChannel(<i32>channel))
        return shell.refuse("there is no channel ", words.text(channelWord));
      this.show(shell, index, <i32>channel);
      return Status.Ok;
    }
    for (let index = 0; index < this.converters.length; index++) {
      if (named >= 0 && index != named) continue;
      for (let channel = 0; channel < this.converters[index].channelCount; channel++)
        this.show(shell, index, channel);
    }
    return Status.Ok;
  }

  private show(shell: Shell, index: i32, channel: i32): void {
    const adc = this.converters[index];
    const status = adc.read(channel, this.count, TIMEOUT_US);
    const line = shell.line().add(this.choices[index]).add(" ").integer(channel).add(": ");
    const count = this.count.value;
    if (status != Status.Ok) line.add(statusName(status));
    else line.integer(count).add(" = ").fixed(adc.volts(count), 4).add(" V");
    shell.print(line);
  }
}

/** At start-up: adds a converter to the command `adc`. A channel given alone is the first one's. */
export function addAdcCommand(shell: Shell, name: string, adc: Adc): void {
  const found = shell.find("adc");
  const command = <AdcCommand>(found ? found : shell.add(new AdcCommand()));
  command.choices.push(name);
  command.converters.push(adc);
}
