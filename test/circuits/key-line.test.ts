import { expect, test } from "vitest";
import { circuit, spice } from "./spice.js";

const OPEN = "1T";
const D12_HIGH = { rhigh: 40, rlow: OPEN };

function keyLine(changes: Record<string, string | number>) {
  const deck = Object.entries(changes).reduce(
    (text, [name, value]) => text.replace(new RegExp(`(?<= ${name}=)\\S+`), String(value)),
    circuit("key-line"),
  );
  const { "i(vled)": ledA, "v(amp)": amplifierV, "v(d2)": d2V } = spice(deck);
  return { ledA, amplifierV, d2V };
}

test.each([4.5, 5, 5.5])("D12 low lets the key through, on %d V", (v5) => {
  const { ledA, amplifierV } = keyLine({ v5 });
  expect(ledA).toBeGreaterThan(5e-3);
  expect(ledA).toBeLessThan(10e-3);
  // A logic input reads low under 0.8 V.
  expect(amplifierV).toBeLessThan(0.8);
});

test("an amplifier that is switched off reads as PTT without the diode in KEY, and not with it", () => {
  const switchedOff = { rkey: OPEN, vamp: 0 };
  expect(keyLine({ ...switchedOff, rbypass: "1m" }).d2V).toBeGreaterThan(4.5);
  for (const ramp of [1, 360]) expect(keyLine({ ...switchedOff, ramp }).d2V).toBeLessThan(0.5);
});

test.each([
  ["D12 high", D12_HIGH],
  ["the board in reset", { rlow: OPEN }],
  ["no power on the board", { v5: 0 }],
  ["no power at all", { v5: 0, v12: 0 }],
  ["a broken lead to D12", { rled: OPEN }],
])("with %s no current flows, and the amplifier is not keyed", (_, changes) => {
  const { ledA, amplifierV } = keyLine(changes);
  expect(Math.abs(ledA)).toBeLessThan(1e-6);
  expect(amplifierV).toBeGreaterThan(11.9);
});

test.each([
  ["a broken lead to it", { rlead: OPEN }],
  ["the relay off its rest contact", { rrest: OPEN }],
  ["the key up", { rkey: OPEN }],
])("the amplifier is not keyed with %s, even with D12 low", (_, changes) => {
  expect(keyLine(changes).amplifierV).toBeGreaterThan(11.9);
});

// The ATmega328P reads low under 1.5 V and high over 3 V.
test.each([5, 12, 48])("D2 is low on receive, with %d V on the amplifier's key input", (vamp) => {
  const { d2V, amplifierV } = keyLine({ rkey: OPEN, vamp });
  expect(d2V).toBeLessThan(0.5);
  expect(amplifierV).toBeCloseTo(vamp, 1);
});

test.each([
  ["keying", {}],
  ["keying under the inhibit", D12_HIGH],
  ["keying with the amplifier off", { vamp: 0 }],
  ["keying by an output that falls only to 0.7 V", { vsat: 0.7 }],
  ["a broken wire", { rkey: OPEN, rsense: OPEN }],
  ["the loss of 12 V", { rkey: OPEN, v12: 0 }],
])("D2 is high on %s", (_, changes) => {
  expect(keyLine(changes).d2V).toBeGreaterThan(4.5);
});
