import { describe, expect, it } from "vitest";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { button, card, dashboards, eventually, fill, numberIn, see } from "../../app/page/dashboard.js";

const open = dashboards();
const OPERATING_HZ = 475_700;

describe("the Station view", () => {
  it("shows rain detune the antenna, and Tune recover it", async () => {
    const { page, world } = await open("station");
    const antenna = card(page, "Antenna");
    const [match, transmit] = [card(page, /^SWR at/), card(page, "May I transmit?")];
    const shownSwr = () => numberIn(match.locator("strong"));
    await see(match, "Not measured yet");
    await see(transmit, "Not known");
    await button(page, "Tune").click();
    await see(antenna, "Last tune");
    expect(world.circuit.swr(OPERATING_HZ)).toBeLessThan(1.15);

    await button(page, "Make it rain").click();
    await see(match, "Off tune");
    await see(transmit, "Tune first");
    expect(world.circuit.swr(OPERATING_HZ)).toBeGreaterThan(3);
    expect((await shownSwr()) / world.circuit.swr(OPERATING_HZ)).toBeCloseTo(1, 1);

    await button(page, "Tune").click();
    await see(match, "In tune");
    await see(transmit, "Yes");
    await see(page, "Auto-retune is off");
    expect(world.circuit.swr(OPERATING_HZ)).toBeLessThan(1.15);
    expect(await shownSwr()).toBeCloseTo(world.circuit.swr(OPERATING_HZ), 1);
    expect(await numberIn(antenna.getByText(/ Ω$/).first())).toBeCloseTo(
      world.circuit.feedpointOhms(OPERATING_HZ).re,
      0,
    );
    expect(await numberIn(page.locator(".dial text"))).toBeCloseTo(world.circuit.shaftDeg, 0);
    expect(await card(page, "EIRP").innerText()).toMatch(/EIRP\s+[\d.]+ W/);

    const plot = page.locator("figure", { hasText: /^SWR/ });
    expect(await plot.innerText()).toMatch(/before\s+[34]\.\d\d\s+after\s+1\.[01]\d/);
    await plot.getByRole("img").press("Shift+ArrowRight");
    await eventually(() => numberIn(plot.locator(".chart-title > .muted"))).toBeGreaterThan(476);
    const cursorHz = 1e3 * (await numberIn(plot.locator(".chart-title > .muted")));
    expect((await numberIn(plot.locator("strong").last())) / world.circuit.swr(cursorHz)).toBeCloseTo(1, 0);
  });

  it.each(["the button", "Escape"])("stops in mid-move on %s", async (how) => {
    const slow = BUILT_IN_STATION_FILE.replace('kind = "stepper"', '$&\nspeed = "2 deg/s"');
    const { page, world, station } = await open("station", { toml: slow, speed: 2 });
    await page.getByText("Move, home and learn").click();
    await page.getByLabel("Turn to an angle").fill("175");
    await page.keyboard.press("Enter");
    await eventually(() => numberIn(page.locator(".dial text"))).toBeGreaterThan(73);
    expect(await button(page, "Tune").isDisabled()).toBe(true);
    await see(card(page, "Tuning"), "Busy: turning the shaft.");

    await (how === "Escape" ? page.keyboard.press("Escape") : button(page, "Stop").click());
    await see(page, "Stopped. The shaft rests at");
    const restingDeg = world.circuit.shaftDeg;
    expect(restingDeg).toBeLessThan(170);
    await station.call("check", {});
    expect(world.circuit.shaftDeg).toBe(restingDeg);
    expect(await numberIn(page.locator(".dial text"))).toBeCloseTo(restingDeg, 0);
  });

  it("says why nothing can move while the transmitter is on, and can tune afterwards", async () => {
    const { page, world } = await open("station");
    await see(page, "free to sweep and turn");
    await button(page, "Key the transmitter").click();
    await see(card(page, "Tuning"), "The transmitter is on");
    await see(card(page, "Shaft"), "The transmitter is on");
    await button(page, "Jog up 5°").click({ force: true });
    await button(page, "Tune when the transmitter stops").click();
    await button(page, "Tune when the transmitter stops").waitFor({ state: "detached" });
    expect(world.circuit.travelDeg).toBe(0);
    await button(page, "Unkey").click();
    await see(page, "Last tune");
    expect(world.circuit.swr(OPERATING_HZ)).toBeLessThan(1.15);
  });

  it("jogs, homes and learns", async () => {
    const { page, world } = await open("station", { speed: 40 });
    await button(page, "Jog up 5°").click();
    await see(page, "Off tune");
    expect(world.circuit.shaftDeg).toBeCloseTo(77, 1);
    await page.getByText("Move, home and learn").click();
    await button(page, "Home").click();
    await see(page, "The shaft has moved since.");
    await eventually(() => world.circuit.shaftDeg).toBeLessThan(5);
    await button(page, "Learn").click();
    const learned = card(page, "Move, home and learn").getByText("of backlash");
    expect(Number(/([\d.]+)°/.exec(await learned.innerText())![1])).toBeCloseTo(
      world.circuit.parts.backlashDeg,
      0,
    );
  });

  it("takes a frequency, names a bad one, and lets auto-retune follow it until Stop", async () => {
    const { page, world } = await open("station");
    const tuning = card(page, "Tuning");
    await fill(tuning, { "Operating frequency": "477 kilograms" });
    await button(tuning, "Set").click();
    await see(tuning, /Operating frequency: "477 kilograms" has an unknown unit/);
    await fill(tuning, { "Operating frequency": "477kHz" });
    await button(tuning, "Set").click();
    await eventually(() => tuning.getByLabel("Operating frequency").inputValue()).toBe("477 kHz");
    await tuning.getByRole("switch").click();
    await see(page, "Last auto-retune");
    expect(world.circuit.swr(477_000)).toBeLessThan(1.15);
    await button(page, "Stop").click();
    await see(tuning, "Stop was pressed.");
    expect(await tuning.getByRole("switch").isChecked()).toBe(false);
  });

  it("explains itself on a station with only a NanoVNA", async () => {
    const { page } = await open("station", { toml: '[vna]\nport = "sim-vna"\nswitching = "manual"' });
    await see(page, "This station has no motor.");
    await see(page, "Set a frequency first.");
    await see(page, "Automatic retuning needs a changeover relay");
    await fill(card(page, "Tuning"), { "Operating frequency": "475.7 kHz" });
    await button(page, "Set").click();
    await button(page, "Measure").click();
    await see(page, "Off tune");
    expect(await page.locator(".plot .area").count()).toBe(2);
  });
});
