import { describe, expect, it } from "vitest";
import { RESISTOR_IN } from "../../../src/features/matching/scale/resistor.js";
import { button, card, dashboards, eventually, fill, see } from "./dashboard.js";

const open = dashboards();

/** Lists the operations that the page asks for from now on. */
async function requestsOf(page) {
  await page.evaluate(`{
    const send = WebSocket.prototype.send;
    window.asked = [];
    WebSocket.prototype.send = function (text) {
      asked.push(JSON.parse(text).operation);
      send.call(this, text);
    };
  }`);
  return (pattern) => page.evaluate(`asked.filter((name) => ${pattern}.test(name))`);
}

/** The second click waits until the first has had its effect, which is when it does harm. */
async function doubleClick(target, effect) {
  const { mouse } = target.page();
  await target.click();
  await effect();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

describe("a second press", () => {
  it("neither repeats nor undoes anything in a Q log", async () => {
    const { page, station } = await open("coil-q");
    const log = card(page, "Q log");
    const asked = await requestsOf(page);
    await log.getByLabel("Meter").selectOption({ label: "I read a meter and type" });
    await fill(log, { Coil: "basket" });
    await doubleClick(button(log, "Start log"), () => see(log, "Logging"));
    await fill(log, { "Q on the meter": "321" });
    await button(log, "Add reading").dblclick();
    await see(log, "1 reading.");
    await fill(log, { "Q on the meter": "322" });
    await page.keyboard.press("Enter");
    await page.keyboard.press("Enter");
    await see(log, "2 readings.");
    await doubleClick(button(log, "End log"), () => see(log, "ended after"));
    expect(await asked(/^q\.(log|measure)/)).toEqual(["q.logStart", "q.measure", "q.measure", "q.logStop"]);
    expect(station.state.get("qLog")).toMatchObject({ status: "stopped", readings: 2 });
  });

  it("is not sent while the first is unanswered, and the answer spares what was typed since", async () => {
    const { page, station } = await open("coil-q");
    await station.call("q.logStart", { coil: "basket", typed: true });
    await page.evaluate(`{
      const send = WebSocket.prototype.send;
      const held = [];
      WebSocket.prototype.send = function (text) { held.push(() => send.call(this, text)); };
      window.letThrough = () => { WebSocket.prototype.send = send; held.forEach((go) => go()); };
    }`);
    await fill(card(page, "Q log"), { "Q on the meter": "321" });
    await button(page, "Add reading").click();
    await button(page, "Add reading").click();
    await fill(card(page, "Q log"), { "Q on the meter": "322" });
    await page.evaluate("letThrough()");
    await see(page, "1 reading.");
    await button(page, "End log").hover();
    expect(await page.getByLabel("Q on the meter").inputValue()).toBe("322");
    expect(station.state.get("qLog")!.readings).toBe(1);
  });

  it("leaves the switch, a hold and live advice alone, but jogs again and stops again", async () => {
    const { page, station } = await open("station", { speed: 40, browser: { hasTouch: true } });
    const asked = await requestsOf(page);
    const auto = page.getByRole("switch");
    const isAuto = (enabled) => () => eventually(() => auto.isChecked()).toBe(enabled);
    await doubleClick(auto, isAuto(true));
    // The page's own time stands still, so that a slow computer cannot make two presses of these pairs.
    await page.evaluate(`Object.defineProperty(Event.prototype, "timeStamp", { get: () => 1e6 })`);
    await auto.press("Enter");
    await isAuto(false)();
    await page.keyboard.press("Enter");
    await auto.tap();
    await isAuto(true)();
    await auto.tap();
    expect(await asked(/auto/)).toHaveLength(3);

    await doubleClick(button(page, "Stop"), isAuto(false));
    expect(await asked(/stop/)).toHaveLength(2);
    await eventually(() => station.state.get("job")).toBeFalsy();
    await doubleClick(button(page, "Jog up 1°"), async () => {
      await eventually(() => asked(/check/)).toHaveLength(1);
    });
    expect(await asked(/jog/)).toHaveLength(2);

    let questions = 0;
    page.on("dialog", (dialog) => (questions++, dialog.dismiss()));
    await station.holds.raise(RESISTOR_IN);
    await button(page, "Clear").dblclick();
    expect(questions).toBe(1);
    await station.holds.end(RESISTOR_IN);

    await page.getByRole("link", { name: "Field" }).click();
    await doubleClick(button(page, "Start live advice"), () => see(page, "End live advice"));
    await doubleClick(button(page, "End live advice"), async () => {
      await button(page, "Start live advice").hover();
    });
    expect(await asked(/live/i)).toEqual(["field.live", "field.endLive"]);
  });
});

describe("another browser's save", () => {
  it("changes only the fields that nobody is typing in, and keeps the form open", async () => {
    const { page, station } = await open("field");
    await fill(card(page, "New field record"), { Name: "hill" });
    await station.call("field.open", { record: "marsh" });
    await eventually(() => page.getByText("Open a record first.").count()).toBe(0);
    await button(page, "Open record").click();
    await button(page, "Edit").click();
    const form = card(page, "Edit hill");
    await fill(form, { Notes: "half a sent" });
    await station.call("field.open", { record: "hill", notes: "theirs", weather: "fog" });
    await eventually(() => form.getByLabel("Weather").inputValue()).toBe("fog");
    expect(await form.getByLabel("Notes").inputValue()).toBe("half a sent");

    await page.getByRole("link", { name: "Station" }).click();
    await fill(card(page, "Tuning"), { "Operating frequency": "47" });
    await station.call("target.set", { frequencyHz: 477_000 });
    await see(page, "SWR at 477");
    expect(await page.getByLabel("Operating frequency").inputValue()).toBe("47");
  });

  it("does not put its new record into the form that is open", async () => {
    const { page, station } = await open("station");
    await station.call("field.open", { record: "hill" });
    await page.getByRole("link", { name: "Field" }).click();
    await button(page, "Edit").click();
    await fill(card(page, "Edit hill"), { Notes: "mine" });
    await station.call("field.open", { record: "marsh" });
    await station.call("field.open", { record: "hill", weather: "fog" });
    await eventually(() => page.getByLabel("Weather").inputValue()).toBe("fog");
    await button(page, "Save").click();
    await card(page, "Field record").waitFor();
    expect((await station.call("field.list", {})).records).toMatchObject([{ notes: "" }, { notes: "mine" }]);
  });
});
