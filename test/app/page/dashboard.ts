import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { startServer } from "../../../src/app/server/server.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import type { StationSetup } from "../../../src/station/station.js";
import { START_MS, simulatedStation } from "../../support/simulated-station.js";
import { startBrowser } from "./browser.js";

export const HOSTILE = `<img src=x onerror="throw 1">`;

const PATIENCE_MS = 45_000;

export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: PATIENCE_MS, interval: 25 });
export const card = (page: Page, name: string | RegExp) => page.getByRole("region", { name, exact: true });
export const button = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true });
export const see = (within: Page | Locator, text: string | RegExp) =>
  within.getByText(text).first().waitFor();
export const numberIn = async (locator: Locator) =>
  Number(/-?[\d.]+/.exec((await locator.textContent())!.replace("−", "-"))?.[0]);

export async function fill(within: Locator, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values))
    await within.getByLabel(label, { exact: true }).fill(value);
}

interface Options {
  toml?: string;
  speed?: number;
  token?: string;
  setup?: Partial<StationSetup>;
  browser?: BrowserContextOptions;
  /** Console errors that the test brings about. */
  excused?: RegExp;
}

/** Call once in a test file. Every test that opens the page fails on a console error or an outside request. */
export function dashboards() {
  let chromium: Awaited<ReturnType<typeof startBrowser>>;
  beforeAll(async () => void (chromium = await startBrowser()));
  afterAll(() => chromium?.close());

  async function serve({ toml, speed = 10, token, setup }: Options, port = 0, startMs = START_MS) {
    const { station, world, close } = await simulatedStation(
      toml,
      { clock: new VirtualClock({ startMs, speed }) },
      setup,
    );
    const server = await startServer(station, { port, token, pageFolder: chromium.pageFolder });
    await station.serve({ isDemo: true });
    let stopping: Promise<void> | undefined;
    const stop = () => (stopping ??= server.close().then(close));
    onTestFinished(stop);
    return { station, world, server, stop };
  }

  return async function open(view: string, options: Options = {}) {
    const served = await serve(options);
    const { url, port } = served.server;
    const context = await chromium.browser.newContext({
      viewport: { width: 1440, height: 900 },
      locale: "en-GB",
      ...options.browser,
    });
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    const problems: string[] = [];
    const watch = (address: string) => {
      if (!new RegExp(`^(data:|(blob:)?(http|ws)://127.0.0.1:${port}/)`).test(address))
        problems.push(address);
    };
    page.on("request", (request) => watch(request.url()));
    page.on("websocket", (socket) => watch(socket.url()));
    page.on("pageerror", (error) => problems.push(String(error)));
    page.on("console", (message) => {
      if (message.type() === "error" && !options.excused?.test(message.text())) problems.push(message.text());
    });
    onTestFinished(async () => {
      const images = await page.locator("img").count();
      await context.close();
      expect({ problems, images }).toEqual({ problems: [], images: 0 });
    });
    await page.goto(`${url}${options.token ? `?token=${options.token}` : ""}#${view}`);
    await see(page, "Simulated station");
    const serveAgain = (changed: Options = {}, startMs?: number) =>
      serve({ ...options, ...changed }, port, startMs);
    return { ...served, page, serveAgain };
  };
}
