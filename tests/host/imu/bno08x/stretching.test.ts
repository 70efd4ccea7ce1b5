// A polled BNO085 with nothing to send holds the clock until the controller gives up.

import { expect, it } from "vitest";
import { Status, TickworkError, VirtualClock } from "../../../../host/index.js";
import { MS, openSimulated, SECOND } from "./support/rig.js";

it.each([100 * MS, 990 * MS])(
  "a polled hub that holds the clock for %i µs still streams",
  async (limitUs) => {
    const clock = new VirtualClock();
    let heldCount = 0;
    const rewire = ({ interrupt, i2c, ...rest }) => ({
      ...rest,
      i2c: {
        async transfer(address, write, length) {
          const endUs = clock.nowUs() + limitUs;
          while (length > 0 && interrupt.read()) {
            if (clock.nowUs() >= endUs)
              throw (heldCount++, new TickworkError(Status.BusTimeout, "the clock is held"));
            await clock.sleep(200);
          }
          return i2c.transfer(address, write, length);
        },
      },
    });
    const { imu, collect } = await openSimulated({ clock, rewire });
    await imu.enable("gyroscope", { rateHz: 100 });
    await collect(SECOND);
    expect(Math.abs((await collect(SECOND, "gyroscope")).length - 100)).toBeLessThanOrEqual(1);
    expect(heldCount).toBeGreaterThan(0);
  },
);
