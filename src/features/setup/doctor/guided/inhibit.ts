import { sleep } from "../../../../core/clock.js";
import { type Check, type Finding, failed, ok } from "../../../../devices/finding.js";
import type { Job } from "../../../../station/job.js";
import type { Parts } from "../../../../station/parts.js";
import type { Operator } from "./operator.js";

const SIMULATED_KEYING_MS = 500;
const UNKEY_MS = 10_000;
const KEY = "Key the transmitter for a second, and let go. Did the amplifier give RF?";
const SEE_DRAWING = "Wire it as docs/hardware.md draws it, and keep the VNA unplugged until then.";

type UsedParts = Parts<"config" | "clock" | "state" | "devices" | "interlock">;

interface Keying {
  hadRf: boolean;
  /** The board saw it. */
  hadPtt: boolean;
}

/** The relay stays on the transmitter throughout, so that a faulty inhibit harms nothing. */
export async function proveInhibit(station: UsedParts, job: Job, operator: Operator): Promise<Check[]> {
  const key = (before: string): Promise<Keying> => keyOnce(station, job, operator, `${before} ${KEY}`);
  const inhibit = await proveBothWays(station, job, key);
  const checks = [{ id: "guided.inhibit", name: "Guided: Inhibit", ...inhibit }];
  if (inhibit.status === "failed") return checks;

  operator.simulate("plug-inhibit", 0);
  const unplugged = await key("Unplug the lead that takes the inhibit to the amplifier.").finally(() =>
    operator.simulate("plug-inhibit", 1),
  );
  const lead = unplugged.hadRf
    ? failed("inhibit-unsafe", "A broken lead permits RF.", SEE_DRAWING)
    : ok("a broken lead forbids RF");
  return [...checks, { id: "guided.inhibitLead", name: "Guided: Inhibit lead", ...lead }];
}

async function proveBothWays(
  station: UsedParts,
  job: Job,
  key: (before: string) => Promise<Keying>,
): Promise<Finding> {
  await job.board();
  const [hold] = station.state.get("holds")!;
  if (hold) return failed("not-proven", "A hold keeps the inhibit up.", hold.message);
  const permitted = await key("The inhibit is down, so there should be RF.");
  const forbidden = await whileInhibiting(station, job, () =>
    key("The inhibit is up, so there should be none."),
  );
  if (forbidden.hadRf && !permitted.hadRf)
    return failed("inhibit-reversed", "It works the wrong way round: D12 high must forbid RF.", SEE_DRAWING);
  if (forbidden.hadRf) return failed("inhibit-ignored", "There is RF in spite of the inhibit.", SEE_DRAWING);
  if (!permitted.hadRf) {
    const remedy = "Check the key line through the inhibit and the relay's rest contact, and the amplifier.";
    return failed("not-proven", "There is no RF even with the inhibit down.", remedy);
  }
  if (station.config.interlock.pttPin && !forbidden.hadPtt) {
    const remedy = "Take PTT from the transmitter's side of the inhibit.";
    return failed("keying-unseen", "The PTT input saw no keying while the inhibit was up.", remedy);
  }
  return ok("RF with it down, and none with it up");
}

async function keyOnce(
  { clock }: UsedParts,
  job: Job,
  operator: Operator,
  question: string,
): Promise<Keying> {
  const board = await job.board();
  const seen = { hadRf: false, hadPtt: false };
  const stopWatching = board.changed.add(() => {
    seen.hadPtt ||= board.status.transmitting;
    seen.hadRf ||= board.status.rfAtHead;
  });
  const simulatedKeying = async (): Promise<unknown> => {
    operator.simulate("key");
    await sleep(clock, SIMULATED_KEYING_MS);
    const sawRf = operator.simulate("sees-rf");
    operator.simulate("unkey");
    await sleep(clock, SIMULATED_KEYING_MS);
    return sawRf;
  };
  const sawRf = await operator.confirm(question, simulatedKeying).finally(stopWatching);
  // A sense head may see what the operator's meter did not.
  return { ...seen, hadRf: seen.hadRf || sawRf };
}

/** Only setting the board up anew lets this inhibit fall, so its port is closed and opened again. */
async function whileInhibiting<T>(
  { devices, interlock }: UsedParts,
  job: Job,
  body: () => Promise<T>,
): Promise<T> {
  const board = await job.board();
  await board.link.request("hold-inhibit", [], job.signal);
  try {
    return await body();
  } finally {
    // Also after Stop. The inhibit must not fall under a key that is still down.
    const isUnkeyed = (): boolean => !board.status.transmitting && !interlock.status.transmitting;
    await interlock.until(isUnkeyed, UNKEY_MS, new AbortController().signal);
    if (isUnkeyed()) await board.close().then(() => devices.board!.get());
    else job.warn("The transmitter is still keyed, so the inhibit is held until variobench is next started.");
  }
}
