import { describe, expect, it } from "vitest";
import {
  HOSTILE,
  button,
  card,
  dashboards,
  eventually,
  fill,
  numberIn,
  see,
} from "../../app/page/dashboard.js";
import { download, unzip } from "../../app/page/downloads.js";

const open = dashboards();
const VNA_ONLY = '[vna]\nport = "sim-vna"\nswitching = "manual"';

describe("the Field view", () => {
  it("opens a record, calibrates, compares sweeps and exports them, with only a NanoVNA", async () => {
    const { page, world } = await open("field", { toml: VNA_ONLY, speed: 40 });
    const { parts } = world.circuit;
    await see(page, "Open a record first.");
    const form = card(page, "New field record");
    const ratio = parts.impedanceRatio.toFixed(4);
    await fill(form, {
      Name: "Åland ../trials",
      Site: HOSTILE,
      Locator: "nowhere",
      Frequency: "475.7 kHz",
      "Impedance ratio": ratio,
    });
    await button(form, "Open record").click();
    await see(form, /Locator: "nowhere": expected a Maidenhead locator/);
    await fill(form, { Locator: "jp90" });
    await button(form, "Open record").click();
    await see(card(page, "Field record"), HOSTILE);

    for (const step of [
      "Calibrate",
      "Measure the short",
      "Measure the open",
      "Measure the load",
      "Save calibration",
    ])
      await button(page, step).click();
    await see(page, "Connect the antenna again.");

    const take = async (label: string) => {
      await fill(card(page, "Labelled sweep"), { Label: label });
      await button(page, "Take sweep").click();
      await see(page, `Saved "${label}"`);
    };
    await take("16 radials");
    parts.antennaOhms -= 4;
    await take(HOSTILE);
    const second = page.getByRole("row").filter({ hasText: HOSTILE });
    expect(await numberIn(second.locator('[data-heading="ΔR"]'))).toBeCloseTo(-4, 0);
    await eventually(() => page.locator(".smith polyline").count()).toBe(2);
    await second.getByRole("checkbox").uncheck();
    await eventually(() => page.locator(".smith polyline").count()).toBe(1);

    const archive = await download(page, "All files (ZIP)");
    const files = unzip(archive.bytes);
    expect(archive.name).toMatch(/\.zip$/);
    expect([...files.keys()].map((name) => name.replace("field-Åland-trials/", ""))).toEqual([
      "report.html",
      "summary.csv",
      "01-16-radials.s1p",
      "01-16-radials.csv",
      "02-img-src-x-onerror-throw-1.s1p",
      "02-img-src-x-onerror-throw-1.csv",
    ]);
    const report = (await download(page, "Report (HTML)")).bytes.toString();
    expect(report).toBe([...files.values()][0]);
    expect(report).toContain("JP90");
    expect(report).not.toContain("<img");

    await page.getByText("Change the baseline").click();
    await page.getByLabel("Baseline").selectOption({ index: 1 });
    await see(page, "Changes are from sweep 2.");
    await page.getByLabel("Sweep to remove").selectOption({ index: 2 });
    await button(page, "Remove sweep 2 for good").click();
    await second.waitFor({ state: "detached" });
    await see(page.getByRole("row"), "16 radials");
  });

  it("loses nothing when an old record is edited or opened again", async () => {
    const { page, station } = await open("field", { toml: VNA_ONLY });
    const feed = { lengthM: 30, lossDb: 0.2 };
    await station.call("field.open", {
      record: "hill",
      frequencyHz: 137_500,
      site: "top",
      weather: "fog",
      feed,
    });
    await button(page, "Edit").click();
    await fill(card(page, "Edit hill"), { Weather: "" });
    await button(page, "Save").click();
    await button(page, "New record").click();
    await fill(card(page, "New field record"), { Name: "Hill", Frequency: "137.5 kHz" });
    await button(page, "Open record").click();
    await card(page, "Field record").waitFor();
    expect((await station.call("field.list", {})).records).toMatchObject([
      { site: "top", weather: "", feed },
    ]);
  });

  it("names the advice's frequency, follows an edit to it, and gives way to a labelled sweep", async () => {
    const { page, station } = await open("field", { speed: 40 });
    const live = card(page, "Live advice");
    await station.call("tune", {});
    await station.call("field.open", { record: "hill" });
    await card(page, "Field record").waitFor();
    await button(page, "Start live advice").click();
    await see(live, /^on frequency/i);
    await station.call("field.open", { record: "hill", frequencyHz: 472_500 });
    await see(live, /^add [\d.]+ µH$/);
    await see(live, "For 472.5 kHz, in hill");
    await fill(card(page, "Labelled sweep"), { Label: "after" });
    await button(page, "Take sweep").click();
    await see(page, 'Saved "after"');
    await see(live, "Ended");
  });

  it("says what to add while a hand turns the variometer", async () => {
    const { page, world } = await open("field", {
      toml: `frequency = "475.7 kHz"\n${VNA_ONLY}\n[transformer]\nimpedance_ratio = 2.25`,
    });
    const advice = card(page, "Live advice").locator(".advice");
    world.circuit.turnMotorTo(96);
    await button(page, "Start live advice").click();
    await see(advice, /^add \d+ µH$/);
    const lackingH = -world.circuit.feedpointOhms(475_700).im / (2 * Math.PI * 475_700);
    expect(Math.abs((await numberIn(advice)) / (1e6 * lackingH) - 1)).toBeLessThan(0.15);
    await see(card(page, "Calibration"), "Busy: giving live advice.");
    world.circuit.turnMotorTo(60);
    await see(advice, /^remove \d+ µH$/);
    await button(page, "End live advice").click();
    await button(page, "Start live advice").waitFor();
    expect(await card(page, "Live advice").getAttribute("class")).toContain("stale");
  });
});
