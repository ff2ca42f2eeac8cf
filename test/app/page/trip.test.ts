import { expect, it } from "vitest";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { button, card, dashboards, eventually, see } from "./dashboard.js";
import { resonate } from "./resonate.js";

const open = dashboards();
const toml = `${BUILT_IN_STATION_FILE}\n[sense_head]\nkind = "three-diode"`;

it("shows RF end after a trip in real time, though the key stays down, and never says Yes", async () => {
  const { page, station, world } = await open("air", { toml, speed: 1 });
  const power = card(page, "On the air").locator("dd.reading").filter({ hasText: /\d W/ });
  resonate(world.circuit, 475_700);
  await station.call("check", {});
  await button(page, "Transmit for a minute").click();
  await power.first().waitFor();

  world.rf!.strikeArc();
  await eventually(() => world.rf!.isOn).toBe(false);
  await eventually(() => power.count()).toBe(0);
  await see(card(page, "Latest transmissions"), "tripped: gross mismatch");
  expect([world.transmitter.keyed, world.board!.inhibit, station.state.get("air")]).toEqual([
    true,
    true,
    null,
  ]);

  await page.getByRole("link", { name: "Station" }).click();
  const answer = () => card(page, "May I transmit?").locator("strong").innerText();
  expect(await answer()).toMatch(/^(No|Unkey now)$/);
  world.transmitter.key(false);
  await see(page, /probably an arc/);
  await eventually(() => station.state.get("job")).toBeNull();
  await eventually(answer).toBe("No");
  expect([world.rf!.isOn, world.board!.inhibit]).toEqual([false, true]);
});
