// Uses each part of the WASI port. The setting "case" picks one.

import {
  delay,
  DeviceKind,
  deviceNames,
  ms,
  now,
  openConsole,
  openUart,
  print,
  setting,
  spawn,
  spawnWith,
  statusName,
  Text,
  textSetting,
  Uart,
} from "tickwork/assembly";

const chosen = textSetting("case");
const line = new Text();
const bytes = new StaticArray<u8>(100);
let isDone = false;

function echo(port: Uart): void {
  for (let count = port.read(bytes); count > 0; count = port.read(bytes)) port.write(bytes, count);
  print(port.hasEnded ? "ended" : "failed");
  isDone = true;
}

function spin(): void {
  while (!isDone) continue;
}

function flood(port: Uart): void {
  for (let round = 0; round < 3000; round++) {
    for (let index = 0; index < bytes.length; index++) bytes[index] = <u8>(0x30 + (round % 64));
    const status = port.write(bytes);
    if (status) return print(statusName(status));
  }
}

function tick(): void {
  const startUs = now();
  for (let count = 1; ; count++) {
    delay(ms(100));
    print(
      line
        .clear()
        .integer(count)
        .add(now() - startUs >= ms(100 * count) ? " on time" : " early"),
    );
  }
}

if (chosen == "settings") {
  print(textSetting("greeting.text", "none"));
  print(setting("sample.rateHz", -1));
  print(deviceNames(DeviceKind.Uart).join(" "));
}
if (chosen == "echo" || chosen == "busy") spawnWith<Uart>("echo", 2, openConsole(), echo);
if (chosen == "busy") spawn("spin", 1, spin);
if (chosen == "uart") spawnWith<Uart>("echo", 2, openUart("line"), echo);
if (chosen == "flood") spawnWith<Uart>("flood", 1, openConsole(), flood);
if (chosen == "uart-flood") spawnWith<Uart>("flood", 1, openUart("line"), flood);
if (chosen == "listening-tick") spawnWith<Uart>("echo", 2, openConsole(), echo);
if (chosen == "tick" || chosen == "listening-tick") spawn("tick", 1, tick);
