import { Echoes } from "tickwork/assembly/hal/serial/echoes";
import { Parity, UartSettings } from "tickwork/assembly/hal/serial/settings";

describe("UartSettings", () => {
  it("counts every bit of a character, and rounds up", () => {
    const settings = new UartSettings();
    expect(settings.durationUs(1)).toBe(0);
    settings.baudRate = 9600;
    expect(settings.durationUs(1)).toBe(1042);
    settings.parity = Parity.Odd;
    settings.stopBits = 2;
    expect(settings.durationUs(800_000)).toBe(1_000_000_000);
    expect(settings.charactersIn(10)).toBe(1);
  });
});

describe("Echoes", () => {
  it("takes as many bytes as were written, and none from before the write", () => {
    const echoes = new Echoes();
    echoes.begin(3, 100);
    echoes.end(400);
    expect(echoes.take(2, 99)).toBe(0);
    expect(echoes.take(2, 300)).toBe(2);
    expect(echoes.take(5, 500)).toBe(1);
  });

  it("stops waiting for an echo that never came", () => {
    const echoes = new Echoes();
    echoes.begin(3, 0);
    echoes.end(400);
    expect(echoes.take(2, 1_000_000)).toBe(0);
  });

  it("forgets no byte of more writes than it has room for", () => {
    const echoes = new Echoes();
    for (let index = 0; index < 40; index++) {
      echoes.begin(2, index * 10);
      echoes.end(index * 10 + 5);
    }
    expect(echoes.take(100, 400)).toBe(80);
  });
});
