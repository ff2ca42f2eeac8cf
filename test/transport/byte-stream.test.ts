import { describe, expect, onTestFinished, test } from "vitest";
import { sleep, systemClock } from "../../src/core/clock.js";
import { type SimulatedDevice, SimulatedPorts } from "../../src/simulator/ports.js";
import { serveOnTcp } from "../../src/simulator/tcp-server.js";
import { VirtualClock } from "../../src/simulator/virtual-clock.js";
import { ByteStream } from "../../src/transport/byte-stream.js";
import { systemHost } from "../../src/transport/system.js";
import { freePort } from "../support/daemons.js";
import { serveOnPty } from "../support/pty.js";

const echo: SimulatedDevice = { connect: (send) => ({ receive: send, close() {} }) };
const wait = { timeoutMs: 20_000 };

const TRANSPORTS = {
  async memory() {
    const ports = new SimulatedPorts().attach("echo", echo);
    return { host: { ports, clock: systemClock }, address: "echo", close: async () => ports.unplug("echo") };
  },
  tcp: async () => ({ host: systemHost, ...(await serveOnTcp(echo)) }),
  async serial() {
    const { path, close } = await serveOnPty(echo);
    return { host: systemHost, address: path, close };
  },
};

describe.each(Object.entries(TRANSPORTS))("over %s", (_, serve) => {
  async function open() {
    const { host, address, close } = await serve();
    const stream = await ByteStream.open(host, "the echo", address);
    onTestFinished(() => stream.close().then(close));
    return { stream, unplug: close };
  }

  test("every byte value passes, and is read by length or by delimiter", async () => {
    const { stream } = await open();
    const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    await stream.write(Buffer.concat([all, Buffer.from("ok\r\nch> ")]), wait);
    expect(await stream.readExactly(256, wait)).toEqual(all);
    expect(String(await stream.readUntil("ch> ", wait))).toBe("ok\r\nch> ");
  });

  test("a wait ends at its deadline or on abort, and loses no bytes", async () => {
    const { stream } = await open();
    await expect(stream.read({ timeoutMs: 20 })).rejects.toMatchObject({
      code: "timeout",
      message: expect.stringMatching(/the echo.*silent/),
    });
    await stream.write("half", wait);
    const abort = new AbortController();
    const reading = stream.readUntil("\n", { ...wait, signal: abort.signal });
    abort.abort(new Error("enough"));
    await expect(reading).rejects.toThrow("enough");
    await stream.write(" a line\n", wait);
    expect(String(await stream.readUntil("\n", wait))).toBe("half a line\n");
  });

  test("unplugging ends a read, and is noticed with none waiting", async () => {
    const [reading, idle] = [await open(), await open()];
    const failure = reading.stream.read(wait).catch((error) => error);
    const lost = new Promise((resolve) => idle.stream.lost.add(resolve));
    await Promise.all([reading.unplug(), idle.unplug()]);
    expect(await failure).toMatchObject({ code: "disconnected" });
    expect(await lost).toMatchObject({
      message: expect.stringMatching(/^Lost the echo on .*Check its cable/),
    });
    await expect(idle.stream.write("x", wait)).rejects.toMatchObject({ code: "disconnected" });
  });
});

test("a port that cannot be opened says why", async () => {
  const open = (address: string) => ByteStream.open(systemHost, "it", address);
  await expect(open("/dev/variobench-absent")).rejects.toMatchObject({ code: "port-not-found" });
  await expect(open(`tcp://127.0.0.1:${await freePort()}`)).rejects.toThrow(/nothing is listening/);
  await expect(open("tcp://127.0.0.1")).rejects.toMatchObject({ code: "bad-address" });
  const pty = await serveOnPty(echo);
  const first = await open(pty.path);
  onTestFinished(() => first.close().then(pty.close));
  await expect(open(pty.path)).rejects.toMatchObject({ code: "port-busy" });
});

test("a port that takes no data is closed", async () => {
  let closings = 0;
  const wire = { write: () => new Promise<void>(() => {}), close: async () => void closings++ };
  const ports = { connect: async () => wire, list: async () => [] };
  const stream = await ByteStream.open({ ports, clock: new VirtualClock() }, "it", "hung");
  await expect(stream.write("x", wait)).rejects.toThrow("took no data");
  expect([stream.isOpen, closings]).toEqual([false, 1]);
});

test("a device that babbles without end is cut off", async () => {
  const host = { ports: new SimulatedPorts().attach("echo", echo), clock: new VirtualClock() };
  const stream = await ByteStream.open(host, "the echo", "echo");
  for (let megabytes = 0; megabytes < 5; megabytes++) host.ports.injectNoise("echo", new Uint8Array(1e6));
  await sleep(host.clock, 1);
  expect(stream.isOpen).toBe(false);
});
