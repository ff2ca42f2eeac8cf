import { beforeAll, describe, expect, it } from "vitest";
import { RESISTOR_IN } from "../../../src/features/matching/scale/resistor.js";
import { RELAY_STUCK } from "../../../src/station/interlock/relay-witness.js";
import {
  howMatched,
  mayTransmit,
  whatNeedsMe,
  whatRadiates,
} from "../../../src/features/status/page/answers.js";
import { onAirStation } from "../../support/on-air-station.js";
import { simulatedStation } from "../../support/simulated-station.js";

const MINUTE_MS = 60_000;
const OPERATING_HZ = 475_700;
const seenOf = ({ state, clock }) => ({ state: state.snapshot(), isLive: true, nowMs: clock.nowMs() });

it("never says yes while the simulated relay is on the VNA, the shaft turns or the antenna is off tune", async () => {
  const { station, world, close } = await simulatedStation();
  const said: string[] = [];
  const wrong: string[] = [];
  let lastDeg = world.circuit.shaftDeg;
  station.state.changed.add(({ topic }) => {
    const { headline } = mayTransmit(seenOf(station));
    const { shaftDeg } = world.circuit;
    const isUnsafe =
      world.board!.contactsOnVna || shaftDeg !== lastDeg || world.circuit.swr(OPERATING_HZ) > 1.5;
    if (headline === "Yes" && isUnsafe) wrong.push(topic);
    if (said.at(-1) !== headline) said.push(headline);
    lastDeg = shaftDeg;
  });
  await station.call("check", {});
  await station.call("tune", {});
  await station.call("jog", { byDeg: 10 });
  await close();
  expect(wrong).toEqual([]);
  expect(said).toEqual(["Not now", "No", "Not now", "Yes", "Not now", "Not known"]);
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
  const changed = (topics, rest = {}) => {
    const merged = Object.entries(topics).map(([topic, data]) => [
      topic,
      data?.constructor === Object ? { ...tuned.state[topic], ...data } : data,
    ]);
    return { ...tuned, ...rest, state: { ...tuned.state, ...Object.fromEntries(merged) } };
  };
  const failed = { state: "failed", detail: "Unplugged." };
  const keyed = { clear: false, transmitting: true, reason: "The transmitter is on." };

  it("is all well as it stands", () => {
    expect([mayTransmit, howMatched, whatNeedsMe].map((ask) => ask(tuned).tone)).toEqual([
      "good",
      "good",
      "good",
    ]);
    expect(whatRadiates(tuned)).toMatchObject({
      headline: "3.4 W",
      reason:
        "Estimate at 50 W, from declared ohms. The limit is 5 W EIRP on 630 m (US rules, as none is set).",
    });
  });

  it.each([
    ["No", "stuck", { holds: [RELAY_STUCK] }],
    ["No", "tripped", { trip: { isLatched: false } }],
    ["No", "resistor", { holds: [RELAY_STUCK, RESISTOR_IN] }],
    ["No", "controller is lost", { devices: { board: failed } }],
    ["No", "no resonance", { antenna: { reading: null } }],
    ["No", "SWR 3.20 is too high. Tune", { antenna: { swr: 3.2 } }],
    ["No", "SWR 2.20 is too high", { antenna: { swr: 2.2 }, senseHead: { tripSwr: 2 } }],
    ["Unkey now", "VNA is on", { vnaConnected: true, interlock: keyed }],
    ["Not now", "VNA is on", { vnaConnected: true }],
    ["Not now", "Turning the shaft", { job: { name: "move" } }],
    ["Not known", "No word yet", { devices: { board: { state: "idle" } } }],
    ["Not known", "rotor is lost", { devices: { rotor: failed } }],
    ["Not known", "calibration", { calibration: { name: "default" } }],
    ["Not known", "tap's relay", { notices: { "tap-stuck": "x" } }],
    ["Not known", "not been measured", { antenna: undefined, sweep: undefined }],
    ["Not known", "shaft has moved", { shaft: { angleDeg: 10 } }],
    ["Not known", "shaft has moved", { shaft: { angleDeg: null } }],
    ["Not known", "frequency is now", { target: { frequencyHz: 477_000 } }],
    ["Not known", "profile has changed", { target: { profile: "another" } }],
    ["Not known", "tap has changed", { taps: { tapOhms: 30 } }],
    ["With care", "SWR 1.80 is high", { antenna: { swr: 1.8 } }],
    ["With care", "legal limit", { notices: { "over-limit": "x" } }],
    ["With care", "legal limit", { notices: { "over-limit-on-air": "x" } }],
    ["With care", "not guarding", { notices: { "head-silent": "x" } }],
    ["Unplug first", "VNA", { setup: { hasRelay: false } }],
    ["On the air", "good", { interlock: keyed, job: { name: "check" } }],
    ["Yes", "matched", { job: { name: "q" } }],
  ])("may I transmit: %s, %s", (headline, reason, topics) => {
    expect(mayTransmit(changed(topics))).toMatchObject({ headline, reason: expect.stringContaining(reason) });
  });

  it("trusts nothing without a link, and no match that is old or from the future", () => {
    for (const ask of [mayTransmit, howMatched, whatRadiates, whatNeedsMe])
      expect(ask(changed({}, { isLive: false })).tone).toBe("stale");
    for (const minutes of [16, -2]) {
      const seen = changed({}, { nowMs: tuned.nowMs + minutes * MINUTE_MS });
      for (const ask of [mayTransmit, howMatched, whatRadiates]) expect(ask(seen).tone).toBe("stale");
    }
  });

  it("lets a proven sense head renew an old match, and any head bring bad news", () => {
    const nowMs = tuned.nowMs + 120 * MINUTE_MS;
    const after = (isProven, endSwr, angleDeg = tuned.state.shaft.angleDeg) => {
      const transmission = {
        timeMs: nowMs - 2 * MINUTE_MS,
        durationS: 110,
        frequencyHz: OPERATING_HZ,
        endSwr,
        angleDeg,
      };
      return mayTransmit(changed({ transmission, senseHead: { isProven, tripSwr: 2 } }, { nowMs })).headline;
    };
    expect(after(true, 1.01)).toBe("Yes");
    expect(after(true, 1.01, 10)).toBe("Not known");
    expect(after(false, 1.01)).toBe("Not known");
    expect(after(false, 1.2)).toBe("Not known");
    expect(after(false, 2.5)).toBe("No");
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
    ["fault", "2 things", { notices: { "new-loss": "x" }, devices: { vna: failed } }],
    ["warning", "1 thing", { notices: { "new-loss": "x", "auto-held": "x" } }],
    ["warning", "The interlock", { interlock: { clear: false, reason: "WSJT-X is silent." } }],
    ["warning", "The match", { antenna: { swr: 2 } }],
    ["good", "Nothing", { antenna: { swr: 2 }, auto: { enabled: true } }],
  ])("what needs me: %s, %s", (tone, headline, topics) => {
    expect(whatNeedsMe(changed(topics))).toMatchObject({ tone, headline });
  });
});
