// Real processes on real pseudo-terminals, with calls that stay in the kernel.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connectToStation } from "../../../src/app/library.js";
import { systemClock } from "../../../src/core/clock.js";
import { twinOf } from "../../../src/simulator/drives/twins.js";
import { World } from "../../../src/simulator/world.js";
import { fileStore } from "../../../src/storage/store.js";
import { spawnVariobench } from "../../support/cli.js";
import { freePort } from "../../support/daemons.js";
import { hungPort } from "../../support/hung-port.js";
import { serveOnPty } from "../../support/pty.js";
import { scratchFolder } from "../../support/scratch.js";
import { parseStationFile } from "../../support/station-file.js";

const linuxTest = test.runIf(process.platform === "linux");
const PATIENTLY = { timeout: 60_000, interval: 20 };

const stationText = (vna: string, board: string) => `frequency = "475.7 kHz"
  vna = { port = "${vna}", switching = "relay" }
  drive = { kind = "stepper", port = "${board}", steps_per_turn = 16000 }`;

async function stationOnPtys() {
  const world = new World(parseStationFile(stationText("vna", "board")), { clock: systemClock });
  const ptys = [await serveOnPty(world.vna), await serveOnPty(world.board!)];
  onTestFinished(async () => {
    await Promise.all(ptys.map((pty) => pty.close()));
    world.dispose();
  });
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, "station.toml"), stationText(ptys[0].path, ptys[1].path));
  // A stepper that has been in use needs no VNA to turn.
  const drive = world.config.drive!;
  await twinOf(drive).rememberRest!(fileStore(dataDir), drive, world.board!.motorDeg);
  return { board: world.board!, vnaPort: ptys[0].path, dataDir };
}

linuxTest("with the VNA hung the shaft still turns, and SIGTERM halts it and ends serve", async () => {
  const { board, vnaPort, dataDir } = await stationOnPtys();
  const { env, hang } = hungPort(vnaPort, ["drain", "open", "write", "close"]);
  const serve = spawnVariobench(["serve", "--data-dir", dataDir, "--http-port", `${await freePort()}`], env);
  const station = await connectToStation((await serve.printed(/Dashboard: (\S+)/))[1]);
  onTestFinished(() => station.close());
  await expect.poll(() => station.state.get("devices")?.vna.state, PATIENTLY).toBe("ready");

  hang();
  await expect(station.call("sweep", {})).rejects.toMatchObject({ code: "timeout" });
  const startDeg = board.motorDeg;
  const moving = station.call("move", { angleDeg: 175 }).catch((error) => error.code);
  await expect.poll(() => board.motorDeg, PATIENTLY).toBeGreaterThan(startDeg + 2);
  serve.child.kill("SIGTERM");
  // Left to itself, the firmware would run on for 2 s, and the move would get no answer.
  const [code, haltedDeg] = [await moving, board.motorDeg];
  await serve.exited;
  expect([code, board.motorDeg, board.relayOnVna]).toEqual(["stopped", haltedDeg, false]);
  expect(serve.output.stderr).toContain(`${vnaPort} has hung`);
});

linuxTest("a port that hangs as it opens holds one thread, however often it is tried", async () => {
  const { vnaPort } = await stationOnPtys();
  const { env, hang } = hungPort(vnaPort, ["open"]);
  hang();
  const script = `
    import { readFile } from "node:fs/promises";
    import { systemHost } from "./src/transport/system.ts";
    for (let tries = 0; tries < 6; tries++)
      await systemHost.ports.connect("${vnaPort}", {}, { signal: AbortSignal.timeout(300) }).catch(() => {});
    setTimeout(() => process.kill(process.pid), 2000);
    console.log((await readFile("package.json")).length > 0);`;
  const run = () =>
    execFileSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
      // One thread for the port, and one for all else.
      env: { ...process.env, ...env, UV_THREADPOOL_SIZE: "2", HUNG_CALLS: "open,close" },
      encoding: "utf8",
      timeout: 30_000,
    });
  expect(run).toThrow(expect.objectContaining({ stdout: "true\n" }));
});

linuxTest("each signal ends a process that has a thread stuck in the kernel", async () => {
  const endedBy = async (signal: NodeJS.Signals) => {
    const file = join(scratchFolder(), "station.toml");
    execFileSync("mkfifo", [file]);
    const { child, exited } = spawnVariobench(["doctor", "--station", file]);
    // This returns once the command has opened the pipe, whose reading then never ends.
    const pipe = await open(file, "w");
    child.kill(signal);
    await exited.finally(() => pipe.close());
    return child.signalCode;
  };
  const signals = ["SIGTERM", "SIGINT", "SIGHUP"] as const;
  expect(await Promise.all(signals.map(endedBy))).toEqual(["SIGTERM", "SIGINT", "SIGTERM"]);
});
