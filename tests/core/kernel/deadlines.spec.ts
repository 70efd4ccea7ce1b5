import {
  Deadline,
  expireDeadlines,
  nextDeadlineUs,
  sortDeadlines,
} from "tickwork/assembly/kernel/deadlines";
import { FOREVER, later } from "tickwork/assembly/kernel/duration";
import { Random } from "../support/random";

const expired: Marker[] = [];

class Marker extends Deadline {
  isWanted: bool = false;
  armedAtStep: i32 = 0;

  expire(): void {
    expired.push(this);
  }
}

describe("deadlines", () => {
  beforeEach(() => {
    expired.length = 0;
  });

  it("expire on their time and not before", () => {
    const marker = new Marker();
    marker.arm(10);
    expireDeadlines(9);
    expect(marker.isArmed).toBe(true);
    expireDeadlines(10);
    expect(expired.length).toBe(1);
    expect(nextDeadlineUs).toBe(FOREVER);
  });

  it("expire by time, then in the order armed, after any arming and disarming", () => {
    const random = new Random(1);
    const markers: Marker[] = [];
    while (markers.length < 70) markers.push(new Marker());
    for (let step = 0; step < 3000; step++) {
      const marker = markers[random.below(markers.length)];
      marker.isWanted = random.below(3) > 0;
      marker.armedAtStep = step;
      if (marker.isWanted) marker.arm(random.below(20));
      else marker.disarm();
      let earliestUs = FOREVER;
      for (let index = 0; index < markers.length; index++) {
        if (markers[index].isWanted) earliestUs = min(earliestUs, markers[index].timeUs);
      }
      assert(nextDeadlineUs <= earliestUs);
      if (random.below(8) > 0) continue;
      sortDeadlines();
      assert(nextDeadlineUs == earliestUs);
    }
    expireDeadlines(20);
    expect(expired.length).toBe(markers.filter((marker) => marker.isWanted).length);
    for (let index = 1; index < expired.length; index++) {
      const gapUs = expired[index].timeUs - expired[index - 1].timeUs;
      const isInOrder = expired[index].armedAtStep > expired[index - 1].armedAtStep;
      assert(gapUs > 0 || (gapUs == 0 && isInOrder));
    }
  });

  it("that would overflow never come", () => {
    expect(later(5, FOREVER - 1)).toBe(FOREVER);
    expect(later(-5, FOREVER)).toBe(FOREVER);
    expect(later(5, -7)).toBe(-2);
  });
});
