import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { coilBenchOf } from "../../../src/simulator/coil-bench/attach.js";
import { Logbook } from "../../../src/storage/logbook/logbook.js";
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
import { scratchFolder } from "../../support/scratch.js";

const open = dashboards();

describe("the Coil Q view", () => {
  it("logs a coil dry and wet, compares it with another, and downloads both", async () => {
    const { page, world } = await open("coil-q");
    const log = card(page, "Q log");
    const trueQ = () => {
      const { re, im } = coilBenchOf(world).coil.impedanceAt(475_700);
      return im / re;
    };
    const error = async () => Math.abs((await numberIn(log.locator(".huge"))) / trueQ() - 1);
    await see(page, "No coil has been measured yet.");
    await fill(log, { Coil: HOSTILE, Condition: "dry", "Read every": "2 s" });
    await button(log, "Start log").click();
    await eventually(error).toBeLessThan(0.02);
    const dryQ = trueQ();

    await button(page, "Spray the coil").click();
    await button(log, "wet").click();
    await see(card(page, HOSTILE).getByRole("rowheader"), "wet");
    await eventually(error).toBeLessThan(0.02);
    expect(trueQ()).toBeLessThan(0.8 * dryQ);
    await fill(log, { "Another condition": "=1+1" });
    await button(log, "Mark").click();
    await see(card(page, HOSTILE), "=1+1");
    expect(await page.locator(".plot .area").count()).toBe(2);
    await button(log, "End log").click();
    await see(log, /ended after \d+ readings/);

    await log.getByLabel("Meter").selectOption({ label: "I read a meter and type" });
    await fill(log, { Coil: "basket" });
    await button(log, "Start log").click();
    await fill(log, { "Q on the meter": "321" });
    await button(log, "Add reading").click();
    await see(card(page, "basket"), "321");
    await button(card(page, "Coils"), HOSTILE).click();
    await see(page, "from the first reading");

    const readings = unzip((await download(page, "All files (ZIP)")).bytes).get("coil-q/readings.csv")!;
    expect(readings).toMatch(/^basket,.*,321,/m);
    expect(readings).toContain("onerror");
    expect(readings).not.toMatch(/,"?=1\+1/);
  });

  it("tells of a dead server, of a log that cannot resume, and of the whole log once it has", async () => {
    const path = join(scratchFolder(), "logbook.sqlite");
    const { page, station, stop, serveAgain } = await open("coil-q", {
      setup: { openLogbook: () => new Logbook(path) },
      excused: /^WebSocket connection to .* failed/,
    });
    const log = card(page, "Q log");
    await station.call("q.logStart", { coil: "cage", intervalS: 2 });
    await see(log, "Q of cage at 475.7 kHz");
    await eventually(() => station.state.get("qLog")!.readings).toBeGreaterThan(4);
    await stop();
    await see(log, "Not known");
    expect(await log.getByText("Logging").count()).toBe(0);
    const [before, laterMs] = [station.state.get("qLog")!.readings, station.clock.nowMs() + 600_000];

    const withNoMeter = await serveAgain({ toml: 'frequency = "475.7 kHz"' }, laterMs);
    await see(page, /The Q log of cage cannot resume. .*q_meter/);
    await see(log, `is paused after ${before} readings`);
    await button(log, "Resume log").click();
    await see(log, /q_meter/);
    await withNoMeter.stop();

    const again = await serveAgain({}, laterMs);
    await see(log, /The log was not running for 10.* min, from /);
    await see(log, "Logging");
    await button(log, "End log").click();
    await see(log, "ended after");
    const [saved] = (await again.station.call("q.coils", {})).coils;
    expect(saved!.readings).toBeGreaterThan(before);
    await see(log, `ended after ${saved!.readings} readings and 1 gap. The log was not running for 10`);
  });

  it("holds the peak of a hand-tuned meter", async () => {
    const toml = `frequency = "475.7 kHz"\n[gpib]\nport = "sim-gpib"\n[q_meter]\nkind = "4342a"\nvoltmeter = "3478a"\naddress = 23\nrange = 1000`;
    const { page } = await open("coil-q", { toml });
    await fill(card(page, "Q log"), { Coil: "basket", "Read every": "1 h" });
    await button(page, "Start log").click();
    await button(page, "Peak the meter by hand").click();
    await see(page, "Needle");
    await button(page, "Keep the peak").click();
    await see(card(page, "Q log"), "2 readings");
  });
});
