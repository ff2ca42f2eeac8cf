// Runs the real WSJT-X under Xvfb against a dummy rigctld, and sets what the interlock believes beside what PTT does.
// It needs Debian's wsjtx, xvfb, xdotool and libhamlib-utils, and takes up to five minutes:
//
//   npx tsx test/optional/wsjtx.ts
//
// Everything listens on 127.0.0.1, all uploads are off, and WSJT-X gets a home folder of its own.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { FEATURES } from "../../src/app/features.js";
import { Station } from "../../src/station/station.js";
import { IN_MEMORY, Logbook } from "../../src/storage/logbook/logbook.js";
import { memoryStore } from "../../src/storage/store.js";
import { HamlibLink } from "../../src/transport/hamlib-link.js";
import { systemHost } from "../../src/transport/system.js";
import { freePort } from "../support/daemons.js";
import { parseStationFile } from "../support/station-file.js";

// It sends FST4W-120 with split "Fake It", and starts with another mode's Tx offset in its status.
const [DIAL_HZ, STALE_OFFSET_HZ, OFFSET_HZ] = [474_200, 730, 1440];
const [rigPort, udpPort] = [await freePort(), await freePort()];
const home = mkdtempSync(join(tmpdir(), "variobench-wsjtx-"));
const children: ChildProcess[] = [];

// Qt stores a setting that is an enumeration as a serialised value, by name.
const enumeration = (type: string, name: string) => {
  const text = (value: string) =>
    `\\0\\0\\0\\x${(value.length + 1).toString(16)}${[...Buffer.from(value)].map((byte) => `\\x${byte.toString(16)}`).join("")}\\0`;
  return `@Variant(\\0\\0\\0\\x7f${text(`TransceiverFactory::${type}`)}${text(name)})`;
};

const SETTINGS = `[Configuration]
MyCall=N0CALL
MyGrid=AA00
Rig=Hamlib NET rigctl
CATNetworkPort=127.0.0.1:${rigPort}
PTTMethod=${enumeration("PTTMethod", "PTT_method_CAT")}
SplitMode=${enumeration("SplitMode", "split_mode_emulate")}
Polling=1
UDPServer=127.0.0.1
UDPServerPort=${udpPort}
AcceptUDPRequests=true
PSKReporter=false
BroadcastToN1MM=false
TxWatchdog=0

[Common]
Mode=FST4W
UploadSpots=false
PctTx=100
TRPeriod_FST4W=120
TxFreq=${STALE_OFFSET_HZ}
WSPRfreq=${OFFSET_HZ}
FST4W_RxFreq=${OFFSET_HZ}
`;

function start(program: string, args: string[], options = {}) {
  const child = spawn(program, args, { stdio: "ignore", ...options });
  children.push(child);
  return child;
}

async function until(what: string, holds: () => unknown, timeoutS: number) {
  for (const endMs = Date.now() + 1000 * timeoutS; !holds(); await delay(20))
    if (Date.now() > endMs)
      throw new Error(`Gave up waiting for ${what}. ${station.interlock.status.reason ?? ""}`);
}

const config = parseStationFile(`frequency = "475.7 kHz"
  variometer = { max_inductance = "699 uH", min_inductance = "579 uH" }
  interlock.wsjtx = "127.0.0.1:${udpPort}"
  auto.follow = "wsjtx"`);
const station = new Station({
  features: FEATURES,
  config,
  host: systemHost,
  store: memoryStore(),
  openLogbook: () => new Logbook(IN_MEMORY),
});
const { interlock, target } = station;
let rig: HamlibLink | undefined;

try {
  const screen = start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x900x24"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const display = `:${String((await once(screen.stdout!, "data"))[0]).trim()}`;
  const env = { PATH: process.env.PATH, DISPLAY: display, HOME: home, TMPDIR: home };
  start("rigctld", ["-m", "1", "-P", "RIG", "-T", "127.0.0.1", "-t", String(rigPort)]);
  await delay(2000);
  rig = await HamlibLink.open(systemHost, "rigctld", `127.0.0.1:${rigPort}`, 10_000);
  await rig.set(`F ${DIAL_HZ}`);
  await station.serve();

  for (const folder of [".config", ".local/share/WSJT-X"]) mkdirSync(join(home, folder), { recursive: true });
  writeFileSync(join(home, ".config/WSJT-X.ini"), SETTINGS);
  // With this file present, it does not download it.
  writeFileSync(join(home, ".local/share/WSJT-X/lotw-user-activity.csv"), "");
  // A process group of its own, so that its decoder ends with it.
  start("wsjtx", [], { env, cwd: home, detached: true });
  await until(
    "WSJT-X's status",
    () => interlock.reportOf("wsjtx")?.dialHz === DIAL_HZ && interlock.status.clear,
    90,
  );
  await delay(5000);
  const report = interlock.reportOf("wsjtx")!;
  const followedHz = target.frequencyHz;
  const targetsHz = new Set([followedHz]);
  station.state.changed.add(() => targetsHz.add(target.frequencyHz));

  const press = (keys: string) => {
    const windows = execFileSync("xdotool", ["search", "--onlyvisible", "--name", "^WSJT-X +v"], { env });
    execFileSync("xdotool", ["windowfocus", "--sync", String(windows).split("\n")[0], "key", keys], { env });
  };
  const seen = {
    keyedAtMs: 0,
    reportedAtMs: 0,
    reportEndedAtMs: 0,
    unkeyedAtMs: 0,
    unguarded: 0,
    samples: 0,
  };
  const dialsHz = new Set<number>();
  interlock.changed.add(() => {
    if (interlock.saysKeyed("wsjtx")) seen.reportedAtMs ||= Date.now();
    else if (seen.reportedAtMs) seen.reportEndedAtMs ||= Date.now();
  });
  press("alt+n");
  for (const endMs = Date.now() + 270_000; !seen.unkeyedAtMs; await delay(10)) {
    if (Date.now() > endMs) throw new Error("WSJT-X made no whole transmission.");
    const wouldWork = interlock.status.clear && interlock.slots?.freeMs(Date.now()) !== 0;
    const [[ptt], [dial]] = [await rig.get("t", 1), await rig.get("f", 1)];
    dialsHz.add(Number(dial));
    if (ptt !== "0") {
      seen.keyedAtMs ||= Date.now();
      seen.samples++;
      seen.unguarded += Number(wouldWork && interlock.status.clear);
    } else if (seen.keyedAtMs) seen.unkeyedAtMs = Date.now();
  }
  await until("the interlock to clear", () => interlock.status.clear, 10);
  await delay(3000);

  console.log(`The start was reported ${seen.reportedAtMs - seen.keyedAtMs} ms after PTT`);
  console.log(`The end was reported ${seen.unkeyedAtMs - seen.reportEndedAtMs} ms before PTT fell`);
  console.log(`Dial readings: ${[...dialsHz].join(", ")} Hz`);
  const verdicts: [string, boolean][] = [
    [`period known: ${report.periodS} s`, report.periodS === 120],
    [`free to work under PTT in ${seen.unguarded} of ${seen.samples} samples`, seen.unguarded === 0],
    [`followed ${[...targetsHz].join(", ")} Hz`, targetsHz.size === 1 && followedHz === DIAL_HZ + OFFSET_HZ],
  ];
  for (const [text, isMet] of verdicts) console.log(`${isMet ? "ok    " : "FAILED"} ${text}`);
  process.exitCode = verdicts.every(([, isMet]) => isMet) ? 0 : 1;
} finally {
  await rig?.close();
  await station.close();
  for (const child of children.reverse()) {
    if (child.pid === undefined || child.exitCode !== null) continue;
    process.kill(child.spawnfile === "wsjtx" ? -child.pid : child.pid);
    await once(child, "exit");
  }
  rmSync(home, { recursive: true, force: true });
}
