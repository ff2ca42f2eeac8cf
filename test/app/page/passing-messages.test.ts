import { describe, expect, it } from "vitest";
import { RESISTOR_IN } from "../../../src/features/matching/scale/resistor.js";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { button, card, dashboards, eventually, fill, see } from "./dashboard.js";

const open = dashboards();
const gone = (page, text) => eventually(() => page.getByText(text).count()).toBe(0);

describe("a message", () => {
  it("goes with the transmission, the Stop or the lost link that it tells of", async () => {
    const toml = BUILT_IN_STATION_FILE.replace('kind = "stepper"', '$&\nspeed = "2 deg/s"');
    const { page, world, station } = await open("station", { toml, speed: 3 });
    await page.evaluate(`{
      const send = WebSocket.prototype.send;
      WebSocket.prototype.send = function (text) { window.socket = this; send.call(this, text); };
    }`);
    await page.getByText("Move, home and learn").click();
    const moving = card(page, "Move, home and learn");
    const interrupt = async (how, message) => {
      await fill(moving, { "Turn to an angle": "175" });
      const fromDeg = world.circuit.shaftDeg;
      await button(moving, "Move").click();
      await eventually(() => world.circuit.shaftDeg).toBeGreaterThan(fromDeg);
      await how();
      await see(moving.getByRole("status"), message);
    };

    await interrupt(() => world.transmitter.key(true), "The transmitter is on");
    world.transmitter.key(false);
    await gone(page, "The transmitter is on");
    await interrupt(() => button(page, "Stop").click(), "Stopped by the operator");
    await gone(page, "Stopped by the operator");
    // The page's timers wait, or it would be back before the message was seen.
    await page.clock.install();
    const cut = async () => {
      await page.clock.pauseAt(Date.now() + 2000);
      await page.evaluate("socket.close()");
    };
    await interrupt(cut, "was lost");
    await page.clock.resume();
    await gone(page, "was lost");
    await station.call("stop", {});
  });

  it("to tune outlasts a check and goes with the tune, while a mistake in typing stays until it is changed", async () => {
    const toml = BUILT_IN_STATION_FILE.replace(
      "impedance_ratio = 2.25",
      'taps = [18, 22, 28]\nswitching = "relay"',
    );
    const { page, station } = await open("station", { toml, speed: 40 });
    await fill(card(page, "Tuning"), { "Operating frequency": "477 kilograms" });
    await button(page, "Set").click();
    await see(page, "unknown unit");
    await page.getByRole("button", { name: "28" }).click();
    await see(page, "Tune before you transmit");
    await station.call("check", {});
    await see(page, "Off tune");
    expect(await page.getByText("Tune before you transmit").count()).toBe(1);

    await station.call("tune", {});
    await gone(page, "Tune before you transmit");
    await station.call("target.set", { frequencyHz: 476_000 });
    await station.call("check", {});
    await see(page, "SWR at 476");
    expect(await page.getByText("unknown unit").count()).toBe(1);
    expect(await page.getByLabel("Operating frequency").inputValue()).toBe("477 kilograms");
    await page.getByLabel("Operating frequency").press("x");
    await gone(page, "unknown unit");
  });

  it("of a hold is not repeated beside the button, and does not outlast the hold", async () => {
    const { page, station } = await open("station", { speed: 40 });
    const repeats = () => card(page, "Tuning").getByText(RESISTOR_IN.message).count();
    await station.holds.raise(RESISTOR_IN);
    await button(page, "Measure").click();
    await see(page, "Off tune");
    await station.call("check", {});
    expect(await repeats()).toBe(0);
    await station.holds.end(RESISTOR_IN);
    await gone(page, "RF is forbidden");
    expect(await repeats()).toBe(0);
  });
});
