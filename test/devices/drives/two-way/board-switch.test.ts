import { expect, test, vi } from "vitest";
import { runPulse, setUpTwoWay } from "../../../../src/devices/board/two-way.js";
import { BoardSwitch } from "../../../../src/devices/drives/two-way/board-switch.js";
import { readAnalogVolts } from "../../../../src/devices/sensors/analog.js";
import { memoryStore } from "../../../../src/storage/store.js";
import { STOPPED } from "../../../support/outcome.js";

vi.mock("../../../../src/devices/board/two-way.js", async (original) => ({
  ...(await original()),
  runPulse: vi.fn(),
  setUpTwoWay: vi.fn(),
}));
vi.mock("../../../../src/devices/sensors/analog.js", () => ({ readAnalogVolts: vi.fn() }));

async function setUp(report = {}, settings = { speedDegPerS: 5, feedback: "none" }) {
  const [outputs, stop] = [[] as unknown[], new AbortController()];
  const component = { start: (isUpward: boolean) => outputs.push(isUpward), stop: () => outputs.push("off") };
  const power = await BoardSwitch.open(
    { link: { report }, component: () => component },
    settings,
    memoryStore(),
    stop.signal,
  );
  return { power, outputs, stop, pulse: (isUpward: boolean) => power.pulse(isUpward, 500, stop.signal) };
}

test.each([
  [5, "none", { escapeMs: 4000, countsPulses: false }],
  [0.1, "pulses", { escapeMs: 60_000, countsPulses: true }],
])(
  "at %d° a second, the board allows 20° or a minute to leave an open limit, and nothing otherwise",
  async (speedDegPerS, feedback, told) => {
    const report = { lowLimit: true };
    const { pulse } = await setUp(report, { speedDegPerS, feedback });
    const lastTold = () => vi.mocked(setUpTwoWay).mock.lastCall[1];
    expect(lastTold().escapeMs).toBe(1);
    vi.mocked(runPulse).mockResolvedValue({ end: "arrived", ranMs: 500, counts: 0 });
    await pulse(true);
    expect(lastTold()).toMatchObject(told);
    report.lowLimit = false;
    await pulse(true);
    expect(lastTold().escapeMs).toBe(1);
  },
);

test.each([
  ["arrived", true, {}, undefined],
  ["transmitting", true, {}, "transmitting"],
  ["silence", true, {}, "host-silent"],
  ["high-limit", true, { highLimit: true }, "limit-switch"],
  ["low-limit", false, { lowLimit: true }, "limit-switch"],
  ["high-limit", false, { highLimit: true }, "wrong-way"],
  ["low-limit", true, { lowLimit: true }, "wrong-way"],
  ["low-limit", false, { lowLimit: true, highLimit: true }, "limit-wiring"],
])("a pulse that ends as %s (upward: %s) with %j gives %s", async (end, isUpward, report, code) => {
  const latest = {};
  const { pulse, outputs } = await setUp(latest);
  vi.mocked(runPulse).mockImplementation(async (_board, { durationMs }, start) => {
    start();
    Object.assign(latest, report);
    return { end, ranMs: durationMs, counts: -7 };
  });
  const { ranMs, sensorPulses, error } = await pulse(isUpward);
  expect([ranMs, sensorPulses, error?.code, outputs]).toEqual([500, 7, code, [isUpward, "off"]]);
});

test("a pulse that is stopped says why, and one that fails still switches the motor off", async () => {
  const { pulse, outputs, stop } = await setUp();
  vi.mocked(runPulse).mockImplementation(async () => (stop.abort(STOPPED), { end: "arrived" }));
  expect((await pulse(true)).error).toBe(STOPPED);
  vi.mocked(runPulse).mockRejectedValue(new Error("Unplugged."));
  await expect(pulse(true)).rejects.toThrow("Unplugged.");
  expect(outputs).toEqual(["off", "off"]);
});

test("a pulse towards an open limit is refused as one that never ran", async () => {
  const { pulse, outputs } = await setUp({ highLimit: true });
  expect([await pulse(true), outputs]).toMatchObject([{ ranMs: 0, error: { code: "limit-switch" } }, []]);
});

test("the wiper's volts become the converter's count", async () => {
  vi.mocked(readAnalogVolts).mockResolvedValue({ volts: (5 * 1000.5) / 1024 });
  expect(await (await setUp()).power.readPotentiometer()).toBe(1000);
});
