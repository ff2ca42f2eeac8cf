import { expect, test } from "vitest";
import { BUILT_IN_STATION_FILE } from "../../../../src/simulator/built-in-station.js";
import { button, card, dashboards, fill, numberIn, see } from "../../../app/page/dashboard.js";

const open = dashboards();

test("the page calls the ohms a guess until its scale card has measured them", async () => {
  const toml = BUILT_IN_STATION_FILE.replace("[transformer]\nimpedance_ratio = 2.25", "");
  const { page, world } = await open("station", { toml });
  const [antenna, scale] = [card(page, "Antenna"), card(page, "True ohms")];
  await button(page, "Measure").click();
  await see(antenna, "a guess");
  await button(scale, "Find the scale").click();
  await fill(scale, { "The resistor": "15 ohm" });
  await button(scale, "Sweep with it").click();
  await see(page, /resistor may still be in/);
  await button(scale, "It is out").click();
  await button(scale, "Find the scale").waitFor();
  await button(page, "Measure").click();
  await see(antenna, /^measured$/);
  const shownOhms = await numberIn(antenna.getByText(/ Ω$/).first());
  expect(shownOhms).toBeCloseTo(world.circuit.feedpointOhms(475_700).re, 0);
});
