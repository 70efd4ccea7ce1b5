import {
  boardHas,
  Can,
  CanFrame,
  delay,
  DeviceKind,
  enterCritical,
  exitCritical,
  LatestCanFrames,
  openCan,
  openUart,
  print,
  setting,
  Slcan,
  SlcanDialect,
  spawnWith,
  Status,
  statusName,
  Text,
  work,
} from "tickwork/assembly";
import { Step, stepsOf } from "../../uart/assembly/script";

/** Only ends a test that has already failed. */
const PATIENCE_US = 30_000_000;
const QUEUE_FRAMES = 4;

function open(): Can {
  if (boardHas(DeviceKind.Can, "can")) return openCan("can", QUEUE_FRAMES);
  const hasReplies = setting("silent") == 0;
  return new Slcan(openUart("port"), {
    queueFrames: QUEUE_FRAMES,
    replyTimeoutUs: PATIENCE_US,
    hasReplies,
    dialect: setting("canable") != 0 ? SlcanDialect.Canable : SlcanDialect.Lawicel,
  });
}

const can = open();
const latest = new LatestCanFrames(2);
const outgoing = new CanFrame();
const incoming = new CanFrame();
const text = new Text();
can.latest = latest;

/** The second word is `standard` or `extended`, and the third an id. */
function address(step: Step): CanFrame {
  const id = <u32>step.number(2);
  return step.words[1] == "extended" ? outgoing.extended(id) : outgoing.standard(id);
}

function send(step: Step): Status {
  const frame = address(step);
  if (step.name == "remote") return can.send(frame.remote(step.integer(3)));
  for (let index = 3; index < step.words.length; index++) frame.add(<u8>step.integer(index));
  return can.send(frame);
}

function filter(step: Step): Status {
  const frame = address(step);
  const mask = <u32>step.number(3, u32.MAX_VALUE);
  return frame.isExtended
    ? can.filters.addExtended(frame.id, mask)
    : can.filters.addStandard(frame.id, mask);
}

/** As candump writes it. */
function describe(status: Status): void {
  if (status != Status.Ok) {
    text.clear().add(statusName(status));
    return;
  }
  text
    .clear()
    .hex(incoming.id, incoming.isExtended ? 8 : 3)
    .add("#");
  if (incoming.isRemote) text.add("R").integer(incoming.length);
  else for (let index = 0; index < incoming.length; index++) text.hex(incoming.byteAt(index));
}

function perform(step: Step): void {
  const name = step.name;
  let status = Status.Ok;
  if (name == "configure") status = can.configure(step.integer(1), step.integer(2));
  else if (name == "send" || name == "remote") status = send(step);
  else if (name == "filter") status = filter(step);
  else if (name == "check") status = can.checkBus();
  else if (name == "delay") delay(step.integer(1));
  else if (name == "masked") {
    enterCritical();
    work(step.integer(1));
    status = can.checkBus();
    exitCritical();
  }
  text.clear().add(statusName(status));
  if (name == "receive") describe(can.receive(incoming, step.integer(1, PATIENCE_US)));
  else if (name == "latest") describe(latest.getStandard(step.integer(1), incoming));
  else if (name == "await") {
    while (latest.getStandard(step.integer(1), incoming) != Status.Ok) delay(1000);
  } else if (name == "time") text.clear().integer(incoming.timeUs);
  else if (name == "losses")
    text.clear().integer(can.queue.dropped).add(" ").integer(can.badFrames);
  print(text);
}

function follow(steps: Step[]): void {
  for (let index = 0; index < steps.length; index++) perform(steps[index]);
}

spawnWith<Step[]>("script", 2, stepsOf("script"), follow);
