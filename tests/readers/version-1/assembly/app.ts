// The source of app.wasm. It uses each record that a host reads or writes in a module's memory.

import {
  CanFrame,
  delay,
  delayUntil,
  EdgeListener,
  mark,
  ms,
  Mutex,
  now,
  openCan,
  openI2c,
  openPin,
  openStorage,
  openUart,
  print,
  Queue,
  Semaphore,
  setting,
  shareQueue,
  Slot,
  spawn,
  Status,
  statusName,
  Text,
  UartReceiver,
  work,
} from "tickwork/assembly";

const bus = openI2c("bus");
const can = openCan("can");
const card = openStorage("card");
const button = openPin("button");
const port = openUart("port");
const receiver = new UartReceiver(port, 5);
const requests = new Queue<i32>(2);
const pressed = new Semaphore();
const lock = new Mutex("bus");
const request = new Slot<i32>();
const frame = new CanFrame();
const bytes = new StaticArray<u8>(4);
const text = new Text();
shareQueue("requests", requests);

class Presses extends EdgeListener {
  onEdge(_high: bool, _timeUs: i64): void {
    pressed.give();
  }
}
const presses = new Presses();

function say(what: string, value: i64): void {
  print(text.clear().add(what).add(" ").integer(value).add(" at ").integer(now()));
}

spawn("devices", 4, (): void => {
  button.listen(presses);
  can.configure(500_000);
  pressed.take();
  lock.lock();
  print(statusName(bus.read(0x48, bytes)));
  lock.unlock();
  say("read", bytes[3]);
  if (can.receive(frame, ms(20)) == Status.Ok) say("frame", frame.id + frame.byteAt(1));
  say("stamped", frame.timeUs);
  print(statusName(receiver.receive(bytes, 2, ms(20))));
  say("serial", bytes[1]);
  print(statusName(card.remove("absent")));
});

spawn("server", 3, (): void => {
  while (requests.receive(request) == Status.Ok) say("request", request.value);
}).inBackground();

let total = 0;

spawn("counter", 2, (): void => {
  for (let round = 0; round < 8; round++) {
    lock.lock();
    work(ms(2));
    lock.unlock();
    mark("round", round);
    say("total", (total += round));
    if (round == 2) delayUntil(0);
    delay(ms(3));
  }
  if (setting("fails") != 0) say("quotient", 1 / (total - 28));
});
