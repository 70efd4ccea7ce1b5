import { halfTurn, pointName, wholeDegrees } from "tickwork/assembly/apps/tracker/model/angles";
import { Odometer } from "tickwork/assembly/apps/tracker/model/odometer";
import { Trail } from "tickwork/assembly/apps/tracker/model/trail";
import { GpsFix } from "tickwork/assembly/drivers/gps/fix";
import { distanceM } from "tickwork/assembly/math/geodesy";

const METRES_PER_DEGREE: f64 = 111_319.49;

/** Gives an odometer one fix a second, along the equator. */
class Walker {
  odometer: Odometer<GpsFix> = new Odometer<GpsFix>(distanceM);
  private fix: GpsFix = new GpsFix();
  private timeUs: i64 = 0;
  private seed: u32 = 1;

  at(eastM: f64, altitudeM: f64, speedMps: f64): void {
    this.fix.latitude = 0;
    this.fix.longitude = eastM / METRES_PER_DEGREE;
    this.fix.altitudeM = altitudeM;
    this.fix.speedMps = speedMps;
    this.odometer.add(this.fix, (this.timeUs += 1_000_000));
  }

  noise(size: f64): f64 {
    this.seed = this.seed * 1664525 + 1013904223;
    return size * (<f64>this.seed / 2147483648 - 1);
  }
}

describe("the tracker's odometer", () => {
  it("adds nothing for an hour of jitter, with bursts of false speed", () => {
    const walker = new Walker();
    for (let second = 0; second < 3600; second++)
      walker.at(walker.noise(12), 100 + walker.noise(20), second % 20 < 2 ? 1.5 : 0.2);
    expect(walker.odometer.distanceM).toBe(0);
    expect(walker.odometer.climbM).toBe(0);
    expect(walker.odometer.movingUs).toBe(0);
  });

  it("measures a hill through noise, and not the way down", () => {
    const walker = new Walker();
    for (let second = 0; second <= 1000; second++)
      walker.at(1.5 * second, 50 - 0.1 * abs(second - 500) + walker.noise(3), 1.5);
    expect(abs(walker.odometer.distanceM - 1500)).toBeLessThan(11);
    expect(abs(walker.odometer.climbM - 50)).toBeLessThan(4);
    expect(walker.odometer.movingUs).toBe(1_000_000_000);
  });

  it("counts a crawl, and a walk whose receiver gives no speed", () => {
    const crawler = new Walker();
    const walker = new Walker();
    for (let second = 0; second <= 1000; second++) {
      crawler.at(0.3 * second, NaN, 0.3);
      walker.at(1.4 * second, NaN, NaN);
    }
    expect(abs(crawler.odometer.distanceM - 300)).toBeLessThan(31);
    expect(abs(walker.odometer.distanceM - 1400)).toBeLessThan(31);
    expect(abs(walker.odometer.speedMps - 1.4)).toBeLessThan(0.01);
    expect(walker.odometer.movingUs).toBeGreaterThan(970_000_000);
    expect(walker.odometer.climbM).toBe(0);
    for (let second = 0; second < 60; second++) walker.at(1400, NaN, NaN);
    expect(walker.odometer.speedMps).toBe(0);
  });

  it("counts neither a gap nor a jump", () => {
    const walker = new Walker();
    walker.at(0, 0, 0);
    walker.odometer.loseFix();
    walker.at(50, 300, 0);
    walker.at(5000, 900, 0);
    walker.at(50, 300, 0);
    expect(walker.odometer.distanceM).toBe(0);
    expect(walker.odometer.climbM).toBe(0);
  });
});

describe("the tracker's trail", () => {
  it("keeps both ends and an even spacing, however long it grows", () => {
    const trail = new Trail(33);
    for (let index = 0; index <= 10_000; index++) trail.add(0, <f64>index / 1000);
    expect(trail.count).toBeGreaterThan(16);
    expect(trail.longitudes[0]).toBe(0);
    expect(abs(trail.longitudes[trail.count - 1] - 10)).toBeLessThan(1e-6);
    for (let index = 1; index < trail.count - 1; index++)
      expect(abs(trail.longitudes[index] - trail.longitudes[index - 1] - 0.512)).toBeLessThan(1e-6);
  });

  it("keeps a gap when it thins out", () => {
    const trail = new Trail(9);
    for (let index = 0; index < 100; index++) {
      if (index == 41) trail.lift();
      trail.add(<f64>index / 2, 0);
    }
    for (let index = 1; index < trail.count; index++) {
      const spansGap = trail.latitudes[index - 1] <= 20 && trail.latitudes[index] > 20;
      expect(trail.followsGap[index]).toBe(spansGap);
    }
  });

  it("runs on across the date line", () => {
    const trail = new Trail();
    trail.add(0, 179.5);
    trail.add(0, -179.5);
    expect(trail.east - trail.west).toBe(1);
  });
});

describe("the tracker's angles", () => {
  it("wrap and round to what a person would say", () => {
    expect(halfTurn(350)).toBe(-10);
    expect(wholeDegrees(359.7)).toBe(0);
    expect(pointName(-10)).toBe("N");
    expect(pointName(230)).toBe("SW");
  });
});
