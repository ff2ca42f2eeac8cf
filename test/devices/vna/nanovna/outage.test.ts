import { describe, expect, it } from "vitest";
import { sleep } from "../../../../src/core/clock.js";
import { openNanoVna } from "../../../../src/devices/vna/nanovna/open.js";
import { ZERO, complex } from "../../../../src/rf/complex.js";
import type { SimulatedDevice } from "../../../../src/simulator/ports.js";
import { unsteadyLink } from "../../../support/unsteady-link.js";
import { RANGE, bench, expectSweepOf, rawResonator } from "./bench.js";

const ADDRESS = "tcp://shed:2000";
const signal = new AbortController().signal;

function behindServer(options: Parameters<typeof bench>[0]) {
  const rig = bench(options);
  const link = unsteadyLink(rig.device, rig.clock, { keepsReplies: true });
  rig.ports.attach(ADDRESS, link);
  return { ...rig, link, open: () => openNanoVna(rig.host, ADDRESS) };
}

describe.each(["h4", "original-0.8", "v2-plus4"] as const)("%s behind a serial server", (dialect) => {
  const truth = rawResonator(dialect === "v2-plus4");
  const request = { ...RANGE, raw: true, bandwidthHz: 300 };

  it("measures again after a restart in mid-job, and gives the owner's settings back", async () => {
    const { device, link, open } = behindServer({ dialect });
    const owners = { ...device.settings };
    const vna = await open();
    await vna.sweep(request);
    link.goHalfOpen();
    Object.assign(device.settings, owners);
    expectSweepOf(truth, await vna.sweep(request));
    await vna.handBack();
    expect([device.settings, link.openings, vna.isOpen]).toEqual([owners, 2, true]);
  });

  it("is lost after a long outage, and resumed with the owner's settings", async () => {
    const { device, link, open } = behindServer({ dialect });
    const owners = { ...device.settings };
    const vna = await open();
    await vna.sweep(request);
    link.isDown = true;
    link.goHalfOpen();
    await expect(vna.sweep(request)).rejects.toThrow(/Timed out.*tried again.*Check the network/);
    await expect(vna.resume(signal)).rejects.toThrow("Nothing answers");
    link.isDown = false;
    const resumed = await vna.resume(signal);
    expect([vna.isOpen, resumed?.isOpen, device.settings]).toEqual([false, true, owners]);
  });

  it("ends a sweep at once on abort, even while the port is being opened again", async () => {
    const { clock, link, open } = behindServer({ dialect });
    const vna = await open();
    await vna.sweep(request);
    link.isDown = true;
    link.goHalfOpen();
    const abort = new AbortController();
    const sweeping = vna.sweep({ ...request, signal: abort.signal }).catch((error) => error);
    while (link.openings < 2) await sleep(clock, 100);
    const abortedAtMs = clock.monotonicMs();
    abort.abort(new Error("Stop"));
    expect([(await sweeping).message, clock.monotonicMs()]).toEqual(["Stop", abortedAtMs]);
  });
});

it("is opened though the network stalls as it is greeted", async () => {
  const { link, open } = behindServer({});
  link.stall(5000);
  expect((await open()).isOpen).toBe(true);
});

it("does not go on with another VNA that has taken its place", async () => {
  const { ports, link, open } = behindServer({});
  const vna = await open();
  await vna.sweep(RANGE);
  const other = bench({ dialect: "v2" }).device;
  link.goHalfOpen();
  ports.attach(ADDRESS, other);
  await expect(vna.sweep(RANGE)).rejects.toMatchObject({ code: "vna-changed" });
  expect([other.wasSentText, vna.isOpen, await vna.resume(signal)]).toEqual([false, false, undefined]);
});

// Once it lags, each question brings out the reply to an earlier one, and so looks answered.
it.each(["h4", "v2-plus4"] as const)("takes no late reply from a %s for a later sweep's", async (dialect) => {
  for (const lag of [1, 2, 3]) {
    let re = 0.5;
    const { clock, device, ports, host } = bench({
      dialect,
      instant: true,
      network: () => ({ s11: complex(re), s21: ZERO }),
    });
    const replies: Uint8Array[][] = [[]];
    let isLagging = false;
    const lagging: SimulatedDevice = {
      connect(send, hangUp) {
        const connection = device.connect((bytes) => replies.at(-1)!.push(bytes), hangUp);
        const receive = (bytes: Uint8Array) => {
          replies.push([]);
          connection.receive(bytes);
          while (replies.length > (isLagging ? lag : 0)) replies.shift()!.forEach(send);
        };
        return { ...connection, receive };
      },
    };
    ports.attach(ADDRESS, lagging);
    const vna = await openNanoVna(host, ADDRESS);
    await vna.sweep(RANGE);
    isLagging = true;
    const signs: number[] = [];
    for (let sweeps = 0; sweeps < 8; sweeps++) {
      re = -re;
      // As a gap's end does, this cuts each sweep off before its port would be opened anew.
      const cutOff = new AbortController();
      const cancel = clock.setTimer(500, () => cutOff.abort());
      const sweep = await vna.sweep({ ...RANGE, signal: cutOff.signal }).catch(() => undefined);
      cancel();
      if (sweep) signs.push(Math.sign(sweep.points[50].s11.re * re));
      await sleep(clock, 20_000);
    }
    isLagging = false;
    signs.push(Math.sign((await vna.sweep(RANGE)).points[50].s11.re * re));
    expect(new Set(signs), `${lag} behind`).toEqual(new Set([1]));
  }
});
