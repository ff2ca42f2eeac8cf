import { expect, it } from "vitest";
import { siteSection } from "../../../../src/features/design/plan/settings.js";
import { simulatedStation } from "../../../support/simulated-station.js";
import { parseStationFile } from "../../../support/station-file.js";

const PLAN = '[plan]\ncapacitance = "200 pF"\nresistance = "20 ohm"\nq = 80\n';

it("reads back lists, switches, bare numbers and a deck of any text", () => {
  const text = 'CM "quoted" \\ é\u007f\n[vna]\nport = """\nEN';
  const typed = { heightM: 15.24, topLengthsM: ["7,5 m", 20], skirt: true, deck: "mine.nec" };
  const section = siteSection({ deck: { name: "mine.nec", text } } as never, typed);
  expect(parseStationFile(PLAN + section).plan!.site).toEqual({
    heightM: "15.24",
    topLengthsM: "7,5 m; 20",
    skirt: "yes",
    deck: text,
  });
});

it("leaves out a deck that would make the station file too long to open", () => {
  const section = siteSection({ deck: { name: "big.nec", text: "CM\n".repeat(400_000) } } as never, {});
  expect(parseStationFile(PLAN + section).plan!.site).toBeUndefined();
});

it("names a key that no plan has, and a bad value among the files' parameters", async () => {
  expect(() => parseStationFile(`${PLAN}[plan.site]\nsoyl = "poor"`)).toThrow(/plan.site.soyl.*flag/);
  const { station, close } = await simulatedStation();
  await expect(station.call("plan.files", { heightM: "tall" })).rejects.toThrow(/heightM = "tall"/);
  await close();
});
