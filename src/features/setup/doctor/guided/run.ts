import { boardPortOf, driveKindOf } from "../../../../devices/drives/kinds.js";
import { type Check, type Finding, attempt, failed, ok, skipped } from "../../../../devices/finding.js";
import type { Job } from "../../../../station/job.js";
import type { Parts } from "../../../../station/parts.js";
import type { PlannedCheck } from "../../../../station/planned-check.js";
import { SOURCES } from "../interlock-checks.js";
import { proveSources } from "../key-down.js";
import { proveInhibit } from "./inhibit.js";
import type { Operator } from "./operator.js";
import { proveDirection, proveTravel } from "./shaft.js";
import { proveSwitches } from "./switches.js";

/** With any of these at fault, no step is safe. */
const FOUNDATIONS = /^(board|shaft|limitSwitches|homeSwitch|feedback|interlock\..*)$/;

type UsedParts = Parts<"config" | "clock" | "state" | "devices" | "interlock" | "simulation">;

export interface GuidedRun {
  /** The caller's. The job's also aborts on keying, which is a finding. */
  signal: AbortSignal;
  job: Job;
  operator: Operator;
  /** The report so far, which each step adds to. */
  checks: Check[];
  check: (planned: PlannedCheck) => Promise<void>;
  /** The relay's step, and then those of the features. */
  throughRelay: PlannedCheck[];
}

/** Each step leans only on what the ones before it have proved, so the first to fail ends the run. */
export async function guide(station: UsedParts, run: GuidedRun): Promise<void> {
  const { job, operator, checks } = run;
  const { drive, board, vna } = station.config;
  const firstStep = checks.length;
  const fault = (): Check | undefined =>
    checks.find(
      ({ id, status }, index) => status === "failed" && (index >= firstStep || FOUNDATIONS.test(id)),
    );
  const step = async (id: string, name: string, prove: () => Promise<Finding | Check[]>): Promise<void> => {
    let several: Check[] | undefined;
    const look = async (): Promise<Finding> => {
      const found = await prove().finally(() => job.release());
      return Array.isArray(found) ? ((several = found), ok("")) : found;
    };
    const finding = fault() ? notUntil(fault()!) : await attempt(run.signal, look);
    checks.push(...(several ?? [{ id: `guided.${id}`, name: `Guided: ${name}`, ...finding }]));
  };

  await step("ready", "Ready", () => proveReady(station, operator));
  if (drive) {
    const hasHomeSwitch = "hasHomeSwitch" in drive && drive.hasHomeSwitch;
    if (boardPortOf(drive))
      await step("switches", "Switches", () => proveSwitches(station, job, operator, hasHomeSwitch));
    const hasSwitches =
      hasHomeSwitch || checks.some(({ id, status }) => id === "guided.lowLimit" && status === "ok");
    await step("direction", "Direction", () => proveDirection(station, job, operator, hasSwitches));
    if (driveKindOf(drive).countsFromHome)
      await step("travel", "Travel", () => proveTravel(station, job, operator, hasHomeSwitch));
  }
  for (const planned of run.throughRelay)
    await run.check(fault() ? { ...planned, needs: [], look: () => notUntil(fault()!) } : planned);

  // The relay's test can miss exchanged contacts on an antenna that is far off tune, so the VNA comes off in any case.
  const unplug = vna ? "Unplug the VNA's coax, and set" : "Set";
  operator.simulate("dummy-load", 1);
  await step("keying", "Keying", async () =>
    (await operator.confirm(`${unplug} the transmitter to its least power, into a dummy load. Is that done?`))
      ? proveSources(station, job, "Key")
      : failed("not-proven", "The transmitter was not keyed."),
  );
  if (board && (drive || station.interlock.needsBoard))
    await step("inhibit", "Inhibit", () => proveInhibit(station, job, operator));
  operator.simulate("dummy-load", 0);
  await step("restored", "Put back", async () =>
    (await operator.confirm("With the transmitter off, put back each lead that you took off. Is that done?"))
      ? ok("the leads are back")
      : failed("not-proven", "The leads are not back."),
  );
}

const notUntil = ({ name }: Check): Finding => skipped(`not until this is mended: ${name}`);

async function proveReady({ interlock }: UsedParts, operator: Operator): Promise<Finding> {
  if (!(await operator.confirm("Is the transmitter on receive, with no beacon or program set to key it?")))
    return failed("not-proven", "Nothing was tried, as the transmitter may be keyed.");
  const keyed = interlock.status.sources.find(({ state }) => state === "transmitting");
  if (!keyed) return ok("the transmitter is off");
  const { name, ifKeyed } = SOURCES[keyed.id];
  return failed("transmitting", `${name} says that the transmitter is on.`, ifKeyed);
}
