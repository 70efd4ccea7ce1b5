import { expect, it } from "vitest";

export function sysfsSuite({ run }) {
  /** Binds a driver to an I2C address if one is given, and finds its IIO folder. */
  const find = (name, address) =>
    run(
      ({ fs, shell }, name, address) => {
        if (address)
          fs.writeFileSync("/sys/bus/i2c/devices/i2c-21/new_device", `${name} ${address}`);
        const parent = address ? `i2c/devices/21-00${address.slice(2)}` : "spi/devices/*";
        return shell(`ls -d /sys/bus/${parent}/iio:device*`).trim();
      },
      name,
      address,
    );

  it("takes PWM settings in any order that the kernel's core would refuse", async () => {
    const states = await run(async ({ openPwm, wires, fs }) => {
      const pwm = await openPwm("/sys/class/pwm/pwmchip0", { channel: 1 });
      const states = [];
      for (const [frequencyHz, duty, isInverted] of [
        [50, 0.9, false],
        [20_000, 0.5, false],
        [100, 1, true],
      ]) {
        pwm.apply({ frequencyHz, duty, isInverted, isEnabled: true });
        states.push(wires().at(-1));
      }
      await pwm.close();
      return [...states, wires().at(-1), fs.existsSync("/sys/class/pwm/pwmchip0/pwm1")];
    });
    expect(states).toEqual([
      ...["pwm1 18000000/20000000", "pwm1 25000/50000", "pwm1 10000000/10000000 inverted"],
      ...["pwm1 off", false],
    ]);
  });

  it("opens an MCP3008 that has no reference supply, once it is told the voltage", async () => {
    const outcome = await run(
      async ({ openAdc, hold, refusal }, path) => {
        const adc = await hold(openAdc(path, { resolutionBits: 10, referenceVolts: 3.3 }));
        return [await adc.convert(3), await refusal(() => openAdc(path, { resolutionBits: 10 }))];
      },
      await find("mcp3008"),
    );
    expect(outcome).toEqual([682, expect.stringMatching(/gives no scale; give referenceVolts/)]);
  });

  it("reads an ADS1115 by its driver's own scale", async () => {
    const outcome = await run(
      async ({ openAdc, hold }, path) => {
        const adc = await hold(openAdc(path));
        return [adc.resolutionBits, adc.referenceVolts, await adc.convert(0)];
      },
      await find("ads1115", "0x48"),
    );
    expect(outcome).toEqual([15, 2.048, 0x4000]);
  });

  it("writes to an MCP4725", async () => {
    const log = await run(
      async ({ openDac, hold, wires }, path) => {
        (await hold(openDac(path, { resolutionBits: 12, referenceVolts: 3.3 }))).write(0, 0xabc);
        return wires();
      },
      await find("mcp4725", "0x60"),
    );
    expect(log).toEqual(["dac 0abc"]);
  });
}
