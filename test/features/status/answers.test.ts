import { beforeAll, describe, expect, it } from "vitest";
import { RESISTOR_IN } from "../../../src/features/matching/scale/resistor.js";
import { RELAY_STUCK } from "../../../src/station/interlock/relay-witness.js";
import { statusOf } from "../../../src/features/status/answers.js";
import { onAirStation } from "../../support/on-air-station.js";
import { simulatedStation } from "../../support/simulated-station.js";

const OPERATING_HZ = 475_700;
const seenOf = ({ state, clock }) => ({ state: state.snapshot(), nowMs: clock.nowMs() });
const mayTransmit = (seen) => statusOf(seen).mayTransmit;
const whatRadiates = (seen) => statusOf(seen).eirp;
const said = (station) => station.state.get("status").mayTransmit;

it("never says yes while the simulated relay is on the VNA, the shaft turns or the antenna is off tune", async () => {
  const { station, world, close } = await simulatedStation();
  const headlines: string[] = [];
  const wrong: string[] = [];
  let lastDeg = world.circuit.shaftDeg;
  station.state.changed.add(({ topic }) => {
    const { headline } = said(station);
    const { shaftDeg } = world.circuit;
    const isUnsafe =
      world.board!.contactsOnVna || shaftDeg !== lastDeg || world.circuit.swr(OPERATING_HZ) > 1.5;
    if (headline === "Yes" && isUnsafe) wrong.push(topic);
    if (headlines.at(-1) !== headline) headlines.push(headline);
    lastDeg = shaftDeg;
  });
  await station.call("check", {});
  await station.call("tune", {});
  await station.call("jog", { byDeg: 10 });
  await close();
  expect(wrong).toEqual([]);
  expect(headlines.join()).toMatch(/Not now,No,Not now,Yes,Not now,Not known$/);
});

it("goes by the sense head on the air, and refuses after an arc until the antenna is swept", async () => {
  const rig = await onAirStation();
  const now = () => seenOf(rig.station);
  await rig.station.call("check", {});
  await rig.transmit(3, () => {
    expect(mayTransmit(now())).toMatchObject({ tone: "good", headline: "On the air" });
    expect(whatRadiates(now()).reason).toMatch(/^Estimate at \d+ W on the air, from declared ohms/);
    expect(whatRadiates({ ...now(), nowMs: now().nowMs + 10_000 }).reason).not.toContain("on the air");
  });
  await rig.transmit(1, async () => {
    rig.rf.strikeArc();
    await rig.pass(0.5);
    expect(mayTransmit(now())).toMatchObject({
      headline: "Unkey now",
      reason: expect.stringContaining("tripped"),
    });
  });
  await rig.pass(3);
  expect(mayTransmit(now()).headline).toBe("No");
  await rig.station.call("air.reset", {});
  expect(mayTransmit(now())).toMatchObject({
    headline: "Not known",
    reason: "The transmitter has tripped since.",
  });
  await rig.station.call("check", {});
  expect(mayTransmit(now()).headline).toBe("Yes");
  await rig.close();
});

describe("a tuned station with one thing changed", () => {
  let tuned;
  beforeAll(async () => {
    const { station, close } = await simulatedStation();
    await station.call("tune", {});
    tuned = seenOf(station);
    await close();
  });
  const changed = ({ latest, ...topics }) => {
    if (latest) topics.match = { latest: { ...tuned.state.match.latest, ...latest } };
    const merged = Object.entries(topics).map(([topic, data]) => [
      topic,
      data?.constructor === Object ? { ...tuned.state[topic], ...data } : data,
    ]);
    return { ...tuned, state: { ...tuned.state, ...Object.fromEntries(merged) } };
  };
  const failed = { state: "failed", detail: "Unplugged." };
  const keyed = { clear: false, transmitting: true, reason: "The transmitter is on." };

  // The tables below are read before the station has been tuned.
  const measured = (latest) => ({ latest });

  it("is all well as it stands", () => {
    expect(statusOf(tuned)).toMatchObject({
      mayTransmit: { answer: "yes", tone: "good" },
      swr: expect.closeTo(1.06, 1),
      match: { tone: "good" },
      eirp: {
        headline: "3.4 W",
        reason:
          "Estimate at 50 W, from declared ohms. The limit is 5 W EIRP on 630 m (US rules, as none is set).",
      },
      needs: [],
    });
  });

  it.each([
    ["No", "stuck", { holds: [RELAY_STUCK] }],
    ["No", "tripped", { trip: { isLatched: false } }],
    ["No", "resistor", { holds: [RELAY_STUCK, RESISTOR_IN] }],
    ["No", "controller is lost", { devices: { board: failed } }],
    ["No", "no resonance", measured({ hasNoResonance: true })],
    ["No", "SWR 3.20 is too high. Tune", measured({ swr: 3.2 })],
    ["No", "SWR 2.20 is too high", { ...measured({ swr: 2.2 }), senseHead: { tripSwr: 2 } }],
    ["Unkey now", "VNA is on", { vnaConnected: true, interlock: keyed }],
    ["Not now", "VNA is on", { vnaConnected: true }],
    ["Not now", "Turning the shaft", { job: { name: "move" } }],
    ["Not known", "No word yet", { devices: { board: { state: "idle" } } }],
    ["Not known", "rotor is lost", { devices: { rotor: failed } }],
    ["Not known", "calibration", { calibration: { name: "default" } }],
    ["Not known", "not been measured", { match: { latest: null } }],
    ["Not known", "moved", measured({ stale: "It has moved." })],
    ["Not now", "inhibit", { inhibit: true }],
    ["No", "outside", { target: { frequencyHz: 485_000 } }],
    ["With care", "SWR 1.47 is high", measured({ swr: 1.47 })],
    ["With care", "SWR 1.42 is high", measured({ swr: 1.42, by: "head" })],
    ["Yes", "matched", { interlock: keyed, notices: { "foreign-rf": "x" } }],
    ["With care", "legal limit", { notices: { "over-limit": "x" } }],
    ["With care", "legal limit", { notices: { "over-limit-on-air": "x" } }],
    ["With care", "not guarding", { notices: { "head-silent": "x" } }],
    ["Unplug first", "VNA", { setup: { hasRelay: false } }],
    ["On the air", "good", { interlock: keyed, job: { name: "check" } }],
    ["Yes", "matched", { job: { name: "q" } }],
  ])("may I transmit: %s, %s", (headline, reason, topics) => {
    expect(mayTransmit(changed(topics))).toMatchObject({ headline, reason: expect.stringContaining(reason) });
  });

  it("calls unanchored watts a guess, and gives the limit as a current", () => {
    const guess = { resistanceBasis: "modelled" };
    expect(whatRadiates(changed({ lossBudget: guess })).reason).toMatch(
      /^A guess at 50 W. The limit is 1\.8\d A/,
    );
    expect(whatRadiates(changed({ lossBudget: { ...guess, overLimit: true } })).reason).toMatch(
      /^May be over/,
    );
    expect(whatRadiates(changed({ lossBudget: { overLimit: true } })).tone).toBe("fault");
  });

  it.each([
    [["device-lost", "new-loss"], { notices: { "new-loss": "x" }, devices: { vna: failed } }],
    [["new-loss"], { notices: { "new-loss": "x", "auto-held": "y" } }],
    [["interlock-unknown"], { interlock: { clear: false, reason: "WSJT-X is silent." } }],
    [["poor-match"], measured({ swr: 2 })],
    [[], { ...measured({ swr: 2 }), auto: { enabled: true } }],
    [["poor-match"], { ...measured({ swr: 2, bestSwr: 1.9 }), auto: { enabled: true } }],
  ])("what needs me: %j", (codes, topics) => {
    expect(statusOf(changed(topics)).needs.map(({ code }) => code)).toEqual(codes);
  });
});
