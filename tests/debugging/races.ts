/** Each case of assembly/races.ts, and the fault that its bug ends in. */
export const RACES = [
  ["torn record", /torn/],
  ["lost update", /update was lost/],
  ["check then act", /overdrawn/],
  ["lock order", /deadlock: .*held by/],
  ["lost wake-up", /nothing can wake/],
  ["shared Text", /garbled/],
  ["interrupt handler", /half old/],
  ["published early", /not ready/],
  ["double initialisation", /twice/],
  ["buffer reused", /overwritten/],
  ["sleep for a signal", /not done/],
  ["signals merged", /nothing can wake/],
  ["shared register", /bit was lost/],
];
