import { GpsFix } from "tickwork/assembly/drivers/gps/fix";
import { NmeaParser } from "tickwork/assembly/drivers/gps/parser";

/** An RMC at a second after noon. */
function pushRmc(parser: NmeaParser, second: i32): bool {
  const body = "GPRMC,12000" + second.toString() + ",A,4630.0,N,00815.0,E,,,010626,,";
  let checksum = 0;
  for (let index = 0; index < body.length; index++) checksum ^= body.charCodeAt(index);
  const text = "$" + body + "*" + checksum.toString(16).padStart(2, "0");
  let isWaiting = false;
  for (let index = 0; index < text.length; index++)
    isWaiting = parser.push(<u8>text.charCodeAt(index));
  return isWaiting;
}

describe("NmeaParser", () => {
  it("says when a fix is waiting, and gives it once", () => {
    const parser = new NmeaParser();
    const fix = new GpsFix();
    expect(pushRmc(parser, 0)).toBe(false);
    expect(pushRmc(parser, 1)).toBe(true);
    expect(parser.take(fix)).toBe(true);
    expect(parser.take(fix)).toBe(false);
    expect(fix.isValid).toBe(true);
    expect(fix.longitude).toBe(8.25);
    expect(fix.utcMs).toBe(1_780_315_200_000);
    expect(fix.altitudeM).toBeNaN();
  });

  it("keeps the newest fixes when they are not taken, and counts the rest", () => {
    const parser = new NmeaParser();
    const fix = new GpsFix();
    for (let second = 0; second < 10; second++) pushRmc(parser, second);
    expect(parser.counts.skippedEpochs).toBe(6);
    for (let second = 6; second < 10; second++) {
      expect(parser.take(fix)).toBe(true);
      expect(fix.timeOfDayMs).toBe(43_200_000 + 1000 * second);
    }
  });
});
