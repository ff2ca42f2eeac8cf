// 100 writers of one logbook, each killed with SIGKILL at a random moment. A power cut is not simulated.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { killTrials } from "../support/kill-trials.js";
import { type Figure, figure } from "./figure.js";

export default async function (): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "variobench-kill-"));
  const { acknowledged, lost, halfWritten, integrityCheck } = await killTrials(
    join(folder, "logbook.sqlite"),
    100,
  );
  rmSync(folder, { recursive: true });
  return [
    figure("records acknowledged", acknowledged),
    figure("lost", lost, "none", lost === 0),
    figure("half written", halfWritten, "none", halfWritten === 0),
    figure("SQLite's integrity check", integrityCheck, "ok", integrityCheck === "ok"),
  ];
}
