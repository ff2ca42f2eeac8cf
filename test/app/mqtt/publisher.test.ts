import { writeFileSync } from "node:fs";
import { join } from "node:path";
import mqtt from "mqtt";
import { expect, onTestFinished, test } from "vitest";
import { publishToMqtt } from "../../../src/app/mqtt/publisher.js";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { spawnVariobench } from "../../support/cli.js";
import { freePort, startDaemon } from "../../support/daemons.js";
import { onAirStation } from "../../support/on-air-station.js";
import { scratchFolder } from "../../support/scratch.js";
import { simulatedStation } from "../../support/simulated-station.js";

const SOON = { timeout: 40_000 };

/** A real mosquitto on loopback, and the latest message on each of its topics. */
async function startBroker(port: number) {
  const config = join(scratchFolder(), "mosquitto.conf");
  writeFileSync(config, `listener ${port} 127.0.0.1\nallow_anonymous true\n`);
  await startDaemon("mosquitto", ["-c", config], port);
  const listener = await mqtt.connectAsync(`mqtt://127.0.0.1:${port}`);
  onTestFinished(() => listener.endAsync(true));
  const latest = new Map<string, string>();
  listener.on("message", (topic, payload) => latest.set(topic, String(payload)));
  await listener.subscribeAsync("#");
  return latest;
}

test("it waits for the broker, announces its sensors, publishes a tune, and says goodbye", async () => {
  const port = await freePort();
  const { station, world, close } = await simulatedStation(undefined, { speed: 20 });
  onTestFinished(close);
  const publisher = publishToMqtt(station, {
    url: `mqtt://127.0.0.1:${port}`,
    site: "Hill +1",
    discovery: true,
  });
  await expect.poll(() => station.state.get("notices")!.mqtt, SOON).toMatch(/Not publishing/);
  await station.call("tune", {});

  const latest = await startBroker(port);
  await expect.poll(() => latest.get("variobench/Hill_u2b1/availability"), SOON).toBe("online");
  const state = JSON.parse(latest.get("variobench/Hill_u2b1/state")!);
  expect(state).toMatchObject({ lastTune: "tuned", transmitting: false, problem: false });
  expect(state.swr).toBeCloseTo(world.circuit.swr(475_700), 1.7);

  const configs = [...latest].filter(([topic]) =>
    /^homeassistant\/(binary_)?sensor\/[\w-]+\/\w+\/config$/.test(topic),
  );
  expect(configs).toHaveLength(20);
  for (const [, payload] of configs) {
    const { state_topic, value_template, device } = JSON.parse(payload);
    expect(JSON.parse(latest.get(state_topic)!)).toHaveProperty(/value_json\.(\w+)/.exec(value_template)![1]);
    expect(device.name).toBe("Hill +1");
  }

  const published = () => JSON.parse(latest.get("variobench/Hill_u2b1/state")!);
  station.journal.notice("over-limit", "Too much power.");
  await expect.poll(published, SOON).toMatchObject({
    problem: true,
    notices: ["Too much power."],
    mayTransmit: { answer: "with-care" },
    needs: [{ code: "over-limit" }],
  });
  station.journal.notice("over-limit", undefined);
  await expect.poll(published, SOON).toMatchObject({ problem: false, notices: [] });
  station.state.set("devices", { vna: { state: "failed", detail: "Unplugged." } });
  await expect.poll(published, SOON).toMatchObject({ problem: true, notices: ["Unplugged."] });
  await publisher.close();
  await expect.poll(() => latest.get("variobench/Hill_u2b1/availability"), SOON).toBe("offline");
});

test("the broker publishes the last will of a serve that is killed", async () => {
  const port = await freePort();
  const latest = await startBroker(port);
  const path = join(scratchFolder(), "station.toml");
  writeFileSync(path, `${BUILT_IN_STATION_FILE}\n[mqtt]\nurl = "mqtt://127.0.0.1:${port}"\nsite = "hill"\n`);
  const serve = spawnVariobench(["serve", "--simulate", "--station", path, "--http-port", "0"]);
  await expect.poll(() => latest.get("variobench/hill_simulated/availability"), SOON).toBe("online");
  serve.child.kill("SIGKILL");
  await expect.poll(() => latest.get("variobench/hill_simulated/availability"), SOON).toBe("offline");
});

test("it publishes each reading of a sense head, and its trip", async () => {
  const port = await freePort();
  const latest = await startBroker(port);
  const { station, world, rf, close } = await onAirStation({ speed: 2 });
  onTestFinished(close);
  const publisher = publishToMqtt(station, {
    url: `mqtt://127.0.0.1:${port}`,
    site: "hill",
    discovery: true,
  });
  onTestFinished(() => publisher.close());
  const published = (topic: string) => () => JSON.parse(latest.get(`variobench/hill/${topic}`) ?? "{}");
  await station.call("air.watch", {});
  world.transmitter.key(true);
  await expect.poll(published("air"), SOON).toMatchObject({ powerW: expect.closeTo(50, -0.5) });
  rf.strikeArc();
  await expect.poll(published("state"), SOON).toMatchObject({ tripped: true, problem: true, airSwr: null });
  expect(latest.has("homeassistant/binary_sensor/variobench_hill/tripped/config")).toBe(true);
});
