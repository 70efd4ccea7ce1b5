// Uses one part of each kind on the standard board, and faults if its input is above 3 V.

import {
  AdcInput,
  CanFrame,
  delay,
  Level,
  ms,
  openAdc,
  openCan,
  openDac,
  openPin,
  openPwm,
  openUart,
  print,
  seconds,
  spawn,
} from "tickwork/assembly";

const led = openPin("led");
const button = openPin("button");
const input = new AdcInput(openAdc("adc"), 3);
const dac = openDac("dac");
const pwm = openPwm("pwm");
const port = openUart("loopback");
const can = openCan("can");
const frame = new CanFrame();
const buffer = new StaticArray<u8>(8);

function check(volts: f64): void {
  assert(volts < 3, "the input is too high");
}

spawn("twin", 2, (): void => {
  while (true) {
    led.write(button.read() == Level.Low);
    input.read();
    check(input.volts);
    dac.writeVolts(0, input.volts);
    pwm.setDuty(input.volts / 4);
    pwm.enable();
    delay(ms(20));
  }
});

spawn("twin", 1, (): void => {
  print("started");
  port.configure(9600);
  port.writeText("hi\n");
  for (let count = 0; count < 3; count++) port.read(buffer, 1, seconds(5));
  can.configure(500_000);
  can.send(frame.standard(0x100).add(7));
  can.receive(frame, seconds(5));
  delay(seconds(3600));
});
