import { expect, it } from "vitest";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { button, card, dashboards, eventually, see } from "./dashboard.js";
import { resonate } from "./resonate.js";

const open = dashboards();
const toml = BUILT_IN_STATION_FILE.replace('"stepper"', '"two-way"').replace(/steps_per_turn.*/, "");
const OPERATING_HZ = 475_700;
const LIMIT = "the time limit";

it("stops the motor however a hold ends, and does not then say Yes", { timeout: 300_000 }, async () => {
  const { page, station, world } = await open("station", { toml, speed: 2 });
  const { circuit } = world;
  await page.addInitScript(`{
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (text) { window.socket = this; if (!window.isMute) send.call(this, text); };
  }`);
  await page.reload();
  const answer = () => card(page, "May I transmit?").locator("strong").innerText();
  const endings = {
    "letting go": () => page.mouse.up(),
    "the pointer leaving": () => page.mouse.move(5, 300),
    "a cancelled pointer": (held) => held.dispatchEvent("pointercancel"),
    "the window losing focus": () => page.evaluate('dispatchEvent(new Event("blur"))'),
    "the browser's tab being hidden": () =>
      page.evaluate('document.dispatchEvent(new Event("visibilitychange"))'),
    "another view": () => page.evaluate('location.hash = "#field"'),
    "a cut link": () => page.evaluate("socket.close()"),
    "a silent link": () => page.evaluate("window.isMute = true"),
    "a reload": () => page.reload(),
    keying: () => world.transmitter.key(true),
    Stop: () => page.keyboard.press("Escape"),
    [LIMIT]: () => undefined,
  };

  for (const [ending, end] of Object.entries(endings)) {
    resonate(circuit, OPERATING_HZ);
    await station.call("check", {});
    await eventually(answer).toBe("Yes");
    const held = button(page, `Hold to turn ${circuit.shaftDeg < 90 ? "up" : "down"}`);
    await eventually(() => held.getAttribute("aria-disabled")).toBe("false");
    await held.hover();
    await page.mouse.down();
    await eventually(() => circuit.swr(OPERATING_HZ)).toBeGreaterThan(1.6);
    expect(world.board!.runPin, ending).toBe(true);

    const fromDeg = circuit.shaftDeg;
    await end(held);
    await eventually(() => world.board!.runPin).toBe(false);
    // Left alone, the motor runs for 90° by its station file.
    const furtherDeg = Math.abs(circuit.shaftDeg - fromDeg);
    expect.soft(furtherDeg, ending).toBeLessThan(ending === LIMIT ? 90 : 45);
    if (ending === LIMIT) await see(page, "the end of the range may be near");

    world.transmitter.key(false);
    await page.mouse.up();
    // What was sent into the silence is never answered, so that page starts afresh.
    if (ending === "a silent link") await page.reload();
    await page.evaluate('location.hash = "#station"');
    await eventually(() => station.state.get("job")).toBeNull();
    await see(page, "free to sweep and turn");
    await see(page.locator(".activity"), "Idle");
    expect.soft(await answer(), ending).toMatch(/^(No|Not known|Not now|With care)$/);
    expect(world.board!.runPin, ending).toBe(false);
  }
});
