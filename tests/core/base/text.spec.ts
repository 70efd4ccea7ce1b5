import { Text } from "tickwork/assembly/base/text";

const text = new Text(40);

describe("Text", () => {
  beforeEach(() => {
    text.clear();
  });

  it("joins strings and whole numbers", () => {
    text.add("t=").integer(-42).add(" µs ").integer(0).integer(7, 4);
    expect(text.toString()).toBe("t=-42 µs 0   7");
  });

  it("writes the extremes of 64 bits", () => {
    text.integer(i64.MIN_VALUE).add(" ").integer(i64.MAX_VALUE);
    expect(text.toString()).toBe("-9223372036854775808 9223372036854775807");
  });

  it("pads hexadecimal with zeros", () => {
    text.hex(0x0a).add(" ").hex(0xbeef).add(" ").hex(1, 8);
    expect(text.toString()).toBe("0a beef 00000001");
  });

  it("rounds to fixed decimals, with no negative zero", () => {
    text.fixed(0.996, 2).fixed(-0.05, 3, 7).fixed(-0.001, 1, 4).fixed(2.5, 0, 2);
    expect(text.toString()).toBe("1.00 -0.050 0.0 3");
  });

  it("marks numbers that have no fixed form", () => {
    text.fixed(NaN, 1).fixed(-Infinity, 1, 5).fixed(1e30, 1, 5);
    expect(text.toString()).toBe("NaN -big +big");
  });

  it("writes numbers that read back exactly", () => {
    text.number(0.61041259765625).add(" ").number(-2).add(" ").number(1.5e-7);
    expect(text.toString()).toBe("0.61041259765625 -2 1.5e-7");
  });

  it("pads to a column", () => {
    expect(text.add("ab").padTo(5).add("c").padTo(2).toString()).toBe("ab   c");
  });

  it("leaves out what does not fit, and says so", () => {
    const small = new Text(4).add("ab").integer(12345);
    expect(small.toString()).toBe("ab12");
    expect(small.truncated).toBe(true);
    expect(small.clear().truncated).toBe(false);
  });
});
