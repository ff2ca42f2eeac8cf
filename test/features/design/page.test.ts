import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { download, unzip } from "../../app/page/downloads.js";
import { variobench } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";
import { button, card, dashboards, eventually, numberIn, see } from "../../app/page/dashboard.js";

const open = dashboards();

describe("the plan", () => {
  it("redraws as you type, keeps a design to compare, and downloads what is on show", async () => {
    const { page } = await open("design");
    const height = page.getByLabel("Height", { exact: true });
    await see(card(page, "The plan"), "15.2 m (50 ft)");
    expect(await page.locator(".curves figure").count()).toBe(3);
    await button(page, "Keep to compare").click();

    await height.fill("tall");
    await see(page, /Height: "tall" is not a number/);
    await see(card(page, "The plan"), "15.2 m (50 ft)");
    await height.fill("20 m");
    await see(card(page, "The plan"), "20 m (65.6 ft)");
    await see(card(page, "Side by side"), /[12]\.\d dB more/);

    const files = unzip((await download(page, "All files (ZIP)")).bytes);
    expect([...files.keys()].sort()).toEqual(["plan/antenna.nec", "plan/plan.html", "plan/station.toml"]);
    expect(files.get("plan/station.toml")).toContain('height = "20 m"');

    await button(page, "Swap").click();
    await see(card(page, "Side by side"), /dB less/);
    expect(await height.inputValue()).toBe("15.24 m");
  });

  it("reaches nec2c, shows the measured antenna after a tune, and fits a phone", async () => {
    const { page, station } = await open("design", { browser: { viewport: { width: 360, height: 740 } } });
    await see(card(page, "Planned and measured"), "Nothing has been measured");
    await station.call("tune", {});
    await see(card(page, "Planned and measured"), "Q of antenna and coil");

    const wires = () => card(page, "The plan").locator(".wires").first().getAttribute("d");
    const level = await wires();
    await page
      .locator("details", { has: page.locator("[name=topDropM]") })
      .locator("summary")
      .click();
    await page.locator("[name=topDropM]").fill("5 m");
    await eventually(wires).not.toBe(level);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });

  it("opens on a planned station's own plan, or says what an older file leaves it to assume", async () => {
    const out = scratchFolder();
    const site = "--frequency 475kHz --height 50ft --wire 12awg --top-wires 2 --top-length 50ft --power 500W";
    const ground = "--soil poor --max-radial 5m --rods 2 --seasons 5%";
    const { json } = await variobench(["plan", ...`${site} ${ground} --json --out`.split(" "), out]);
    const toml = readFileSync(join(out, "station.toml"), "utf8");
    const { page, station } = await open("design", { toml });
    expect(await page.locator("[name=maxRadialM]").inputValue()).toBe("5m");
    const files = unzip((await download(page, "All files (ZIP)")).bytes);
    expect(files.get("plan/station.toml")).toBe(toml);
    const { site: kept } = await station.call("plan.form", {});
    expect(await station.call("plan", kept as never)).toEqual({ ...json, files: undefined });
    expect(await page.getByText("are assumed").count()).toBe(0);

    const older = await open("design", { toml: toml.slice(0, toml.indexOf("[plan.site]")) });
    await see(older.page, /The soil, the longest radial.* are assumed/);
  });

  it("prints on one sheet", async () => {
    const { page } = await open("design");
    const { bytes } = await download(page, "Report (HTML)");
    const sheet = await page.context().newPage();
    await sheet.setContent(bytes.toString());
    for (const format of ["A4", "Letter"])
      expect((await sheet.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g)).toHaveLength(1);
  });
});

describe("the calculators", () => {
  it("opens each form on a worked example", async () => {
    const { page, station } = await open("design");
    const tabs = page.getByRole("group", { name: "Model" }).getByRole("button");
    for (const [index, { title }] of (await station.call("model.forms", {})).forms.entries()) {
      await tabs.nth(index + 1).click();
      await card(page, title).waitFor();
      await page.locator('[aria-busy="false"]').waitFor();
      expect(await page.locator(".note.fault").allInnerTexts()).toEqual([]);
      expect(await page.locator(".facts dd").count()).toBeGreaterThan(1);
    }
  });

  it("answers what is typed, remembers it, and puts a complaint to its field", async () => {
    const { page } = await open("design");
    await button(page, "Antenna").click();
    const height = page.getByLabel("Height", { exact: true });
    const microhenries = () => numberIn(page.locator(".lead strong"));
    const atFiftyFeet = await microhenries();
    await height.fill("30 m");
    await height.press("Enter");
    await eventually(microhenries).toBeLessThan(0.9 * atFiftyFeet);
    await page.reload();
    expect(await height.inputValue()).toBe("30 m");

    await height.fill("tall");
    await button(page, "Calculate").click();
    await see(page, /Height: "tall" is not a number/);
    expect(await height.getAttribute("aria-invalid")).toBe("true");
    expect(await page.locator(".lead").count()).toBe(0);
  });
});
