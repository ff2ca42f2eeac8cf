import { type Clock, sleep } from "../../../core/clock.js";
import { badReply } from "../instrument.js";
import type { Shell } from "./shell.js";

const POLL_MS = 50;
// Longer than a sweep and a redraw on any firmware that has no `scan`.
const SWEEP_MS = 2500;
const MOST_SWEEPS = 4;

/**
 * For firmware with no `scan`: sets the free-running range, and waits until every point has been measured in it.
 * Nothing says when that is, so it watches the readings change.
 */
export async function runFreely(
  shell: Shell,
  clock: Clock,
  [startHz, stopHz]: [number, number],
  signal: AbortSignal | undefined,
): Promise<void> {
  const work = { workMs: SWEEP_MS };
  const command = `sweep ${startHz} ${stopHz}`;
  await shell.ask("pause", work);
  const isNewRange = !`sweep ${(await shell.ask("sweep")).join(" ")}`.includes(`${command} `);
  const before = await shell.ask("data 0", work);
  await shell.ask(command, work);
  await shell.ask("resume");

  // A resistor read without noise gives the same figures at any frequency, and so does an unchanged range.
  const mustChange = isNewRange && new Set(before).size > 1;
  const unchanged = new Set(before.keys());
  const beganMs = clock.monotonicMs();
  for (;;) {
    const waitedMs = clock.monotonicMs() - beganMs;
    (await shell.ask("data 0", work)).forEach(
      (row, index) => row !== before[index] && unchanged.delete(index),
    );
    if (unchanged.size === 0) return;
    const looksStale = mustChange && unchanged.size > before.length / 2;
    if (waitedMs >= SWEEP_MS && !looksStale) return;
    if (waitedMs >= MOST_SWEEPS * SWEEP_MS)
      throw badReply(shell.name, "it still holds the readings of an earlier sweep");
    await sleep(clock, POLL_MS, signal);
  }
}
