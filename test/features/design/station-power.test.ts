import { describe, expect, onTestFinished, test } from "vitest";
import { radiationOhmsAt, stationPowerAt } from "../../../src/features/design/station-power.js";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { variobench } from "../../support/cli.js";
import { onAirStation } from "../../support/on-air-station.js";
import { simulatedStation } from "../../support/simulated-station.js";
import { parseStationFile } from "../../support/station-file.js";

const [LF_HZ, MF_HZ] = [137_500, 475_700];
const ANTENNA = '[antenna]\nheight = "50 ft"\nwire = "12 awg"\npower = "50 W"\n';
const LF = '[profiles.lf]\nfrequency = "137.5 kHz"\n';
const MF = '[profiles.mf]\nfrequency = "475.7 kHz"\n';
const limit = (watts: number) => `eirp_limit = "${watts} W"\n`;
const file = (rest: string, hz = MF_HZ) => parseStationFile(`frequency = ${hz}\n${ANTENNA}${rest}`);

function powerAt(rest: string, frequencyHz: number, profile?: string, fileHz?: number) {
  const config = file(rest, fileHz);
  return stationPowerAt(
    config,
    frequencyHz,
    config.profiles.find(({ name }) => name === profile),
  )!;
}

describe("the limit", () => {
  test.each([
    ["none set", "", MF_HZ, undefined, 5, "US rules, as none is set"],
    ["none set", "", LF_HZ, undefined, 1, "US rules, as none is set"],
    ["one band keeps its own", limit(20), MF_HZ, undefined, 20, "set under [antenna]"],
    ["a visit to the other band", limit(5), LF_HZ, undefined, 1, "US rules"],
    ["a dial just below the other band", limit(5), 135_000, undefined, 1, "US rules"],
    ["a profile on the other band", limit(5) + LF, LF_HZ, "lf", 1, "US rules"],
    ["the first band of two", limit(20) + LF, MF_HZ, undefined, 5, "US rules"],
    ["a shared limit that is lower", limit(0.5) + LF, LF_HZ, "lf", 0.5, "set under [antenna]"],
    ["a profile's own", `${limit(5) + LF}erp_limit = "1 W"`, LF_HZ, "lf", 1.64, "[profiles.lf]"],
    ["only the other band has its own", limit(5) + LF + MF + limit(5), LF_HZ, "lf", 1, "US rules"],
    ["the other band's profile left in use", MF + limit(5), LF_HZ, "mf", 1, "none is set"],
    ["a profile with no frequency", `[profiles.tap]\n${limit(5)}`, LF_HZ, "tap", 1, "US rules"],
    ["another tap on the band", `${MF + limit(1)}[profiles.tap]`, MF_HZ, "tap", 1, "[profiles.mf]"],
  ])("%s: %j at %d Hz", (_, rest, frequencyHz, profile, eirpW, source) => {
    expect(powerAt(rest, frequencyHz, profile).limit).toMatchObject({
      eirpW,
      source: expect.stringContaining(source),
    });
  });

  test("of a station on 2200 m alone is kept", () => {
    expect(powerAt(limit(5), LF_HZ, undefined, LF_HZ).limit).toMatchObject({ eirpW: 5, band: "2200m" });
  });

  test("that spans both bands asks for the key to add, until it is added", () => {
    const request = (rest: string, hz = LF_HZ) => powerAt(rest, hz).limit!.warning;
    expect(request(limit(5))).toMatch(/For 2200 m, add eirp_limit .* \[profiles.2200m\], with frequency/);
    expect(request(limit(5) + LF, MF_HZ)).toMatch(/For 2200 m, add .* \[profiles.lf\]\.$/);
    expect(request(limit(20) + LF + limit(1), MF_HZ)).toMatch(/limit\. For 630 m, add .* \[profiles.630m\]/);
    for (const hz of [LF_HZ, MF_HZ]) expect(request(limit(5) + LF + limit(1), hz)).toBeUndefined();
    const answered = `${limit(20) + LF + limit(1)}[profiles.630m]\nfrequency = "475.7 kHz"\n${limit(20)}`;
    expect(powerAt(answered, MF_HZ, "default").limit).toEqual(expect.objectContaining({ eirpW: 20 }));
  });

  test("of a profile is EIRP or ERP, not both", () => {
    expect(() => file(`${LF + limit(1)}erp_limit = "1 W"`)).toThrow(/profiles.lf.erp_limit.*not both/);
  });

  test("that is typed is named, and questioned if it looks like the other band's", async () => {
    const site = "--frequency 137kHz --height 15m --wire 2mm --eirp-limit 5W";
    for (const command of ["plan", "model power"]) {
      const { stdout, stderr } = await variobench(`${command} ${site}`.split(" "));
      expect(stdout).toContain("on 2200 m (as given)");
      expect(stderr).toContain("usually 1 W");
    }
  });
});

test("a profile's power serves its own band alone", () => {
  const rest = `${LF}power = "400 W"`;
  expect([LF_HZ, MF_HZ].map((hz) => powerAt(rest, hz, "lf").powerW)).toEqual([400, 50]);
});

test("a radiation resistance that was stated for one band is scaled for the other", () => {
  const stated = (ohms: number, hz: number) => file(`radiation_resistance = "${ohms} ohm"\n${LF}${MF}`, hz);
  const squared = (MF_HZ / LF_HZ) ** 2;
  for (const fileHz of [LF_HZ, MF_HZ]) {
    expect(radiationOhmsAt(stated(0.025, fileHz), LF_HZ)).toBe(0.025);
    expect(radiationOhmsAt(stated(0.025, fileHz), MF_HZ)! / (0.025 * squared)).toBeCloseTo(1, 1);
    expect(radiationOhmsAt(stated(0.3, fileHz), LF_HZ)! / (0.3 / squared)).toBeCloseTo(1, 1);
  }
});

describe("a station with 5 W under [antenna], and its coil on 2200 m", () => {
  const TOML = `${BUILT_IN_STATION_FILE.replace("475.7 kHz", "137.5 kHz")
    .replace("699 uH", "8390 uH")
    .replace("579 uH", "6950 uH")
    .replace("impedance_ratio = 2.25", "impedance_ratio = 1.5")
    .replace('power = "50 W"', `power = "400 W"\n${limit(5)}`)}\n${MF}`;

  test("is held to 1 W by tune and doctor, and drops those figures when it leaves the band", async () => {
    const { station, world, close } = await simulatedStation(TOML);
    onTestFinished(close);
    const { lossBudget, warnings } = await station.call("tune", {});
    const eirpW =
      (3 * lossBudget!.maxPowerW! * lossBudget!.radiationOhms) / world.circuit.feedpointOhms(LF_HZ).re;
    expect(eirpW).toBeCloseTo(1, 0.5);
    expect(warnings.join()).toMatch(/over the limit of 1 W EIRP on 2200 m.*For 2200 m, add eirp_limit/);
    expect(station.state.get("notices")).toHaveProperty("over-limit");

    const { checks } = await station.call("doctor", {});
    expect(checks.find(({ id }) => id === "legalLimit")).toMatchObject({
      status: "warning",
      detail: expect.stringMatching(/1 W EIRP on 2200 m.*\n5 W EIRP on 630 m \(set under \[antenna\]\)/),
      remedy: expect.stringContaining("[profiles.2200m]"),
    });

    // The coil is still on 2200 m, so this fails and brings no figures of its own.
    expect(await station.call("tune", { profile: "mf" })).toMatchObject({ lossBudget: null });
    expect(station.state.get("lossBudget")).toBeNull();
    expect(station.state.get("notices")).not.toHaveProperty("over-limit");
  });

  test("shows no budget from a tune during which it changed band", async () => {
    const { station, close } = await simulatedStation(TOML);
    onTestFinished(close);
    const stopWatching = station.state.changed.add(({ topic }) => {
      if (topic !== "sweep") return;
      stopWatching();
      station.target.set({ profile: "mf" });
    });
    expect((await station.call("tune", {})).lossBudget).toMatchObject({ limitEirpW: 1, limitBand: "2200m" });
    expect(station.state.get("lossBudget")).toBeUndefined();
  });

  test("is held to 1 W on the air", async () => {
    const rig = await onAirStation({ toml: TOML });
    onTestFinished(rig.close);
    await rig.station.call("air.watch", {});
    await rig.transmit(1.5, () =>
      expect(rig.station.state.get("air")).toMatchObject({ limitEirpW: 1, limitBand: "2200m" }),
    );
    expect(rig.notices()["over-limit-on-air"]).toContain("over the limit of 1 W EIRP on 2200 m");
  });
});
