import { type Check, type Finding, attempt, failed, skipped } from "../../../devices/finding.js";
import { type PortRole, ROLE_NOUNS } from "../../../devices/port-roles.js";
import type { Call } from "../../../station/call.js";
import { RelayWitness } from "../../../station/interlock/relay-witness.js";
import type { Job } from "../../../station/job.js";
import type { Parts } from "../../../station/parts.js";
import type { Examination, PlannedCheck, Trials } from "../../../station/planned-check.js";
import { StandingWork } from "../../../station/standing-work.js";
import { type Computer, NO_COMPUTER, thisComputer } from "./computer.js";
import { Operator } from "./guided/operator.js";
import { guide } from "./guided/run.js";
import { checkSources } from "./interlock-checks.js";
import { proveSources } from "./key-down.js";
import { checkSerialDevices } from "./serial-devices.js";
import { checkCalibration, exerciseRelay } from "./vna-checks.js";

const JOB_NAME = "doctor";

type UsedParts = Parts<
  | "config"
  | "host"
  | "clock"
  | "store"
  | "simulation"
  | "state"
  | "devices"
  | "interlock"
  | "target"
  | "runJob"
  | "service"
  | "plannedChecks"
  | "stop"
>;

/** Checks all that the station file names. Only a guided run moves the shaft, and only that or `relay` works the relay. */
export async function examineStation(
  station: UsedParts,
  trials: Trials & { asker?: string },
  call: Call,
  computer: Computer = station.simulation ? NO_COMPUTER : thisComputer,
): Promise<Check[]> {
  if (!trials.guided) return examine(station, trials, call, computer);
  // One job from end to end, so that no retune turns the shaft under the operator's hand.
  let checks: Check[] | undefined;
  try {
    return (checks = await station.runJob(JOB_NAME, call, (job) => {
      const operator = new Operator(station, job, trials.asker ?? null);
      return examine(station, trials, call, computer, { job, operator });
    }));
  } finally {
    const isProven = checks?.some(({ id, status }) => id === "guided.restored" && status === "ok");
    if (!isProven && station.service(StandingWork).isRetuning) {
      call.warn(
        'Automatic retuning is off, as the station is not proven. "variobench auto on" starts it again.',
      );
      await station.stop(call.warn).catch(() => undefined);
    }
  }
}

async function examine(
  station: UsedParts,
  trials: Trials,
  call: Call,
  computer: Computer,
  guided?: { job: Job; operator: Operator },
): Promise<Check[]> {
  const { vna } = station.config;
  const { relay, keyDown } = trials;
  const inJob: Examination["inJob"] = (body) => {
    const work = (job: Job): ReturnType<typeof body> => body(job).finally(() => job.release());
    return guided ? work(guided.job) : station.runJob(JOB_NAME, call, work);
  };
  const confirm = async (question: string): Promise<boolean> => guided?.operator.confirm(question) ?? false;
  // WSJT-X can take 15 s to speak, so listen while the rest is checked.
  station.interlock.start();
  const checks = await inJob((job) => checkSerialDevices(station, job, computer));
  const answers = (role: PortRole): boolean =>
    !checks.some(({ id, status }) => id === role && status === "failed");
  const check = async ({ id, name, needs = [], look }: PlannedCheck): Promise<void> => {
    const missing = needs.find((role) => !answers(role));
    const finding = missing
      ? skipped(`needs the ${ROLE_NOUNS[missing]}`)
      : await attempt(call.signal, () => look({ call, before: checks, inJob, confirm }));
    checks.push({ id, name, ...finding });
  };

  if (vna)
    await check({
      id: "calibration",
      name: "Calibration",
      look: () => inJob((job) => checkCalibration(station, job, answers("vna"))),
    });
  const ofFeatures = station.plannedChecks(trials);
  for (const planned of ofFeatures) if (!planned.isLast && !planned.isGuided) await check(planned);

  await inJob((job) => station.interlock.settle(job.signal, job.progress));
  checks.push(...checkSources(station, answers("board")));
  const untried = (): Finding => {
    const { fault } = station.service(RelayWitness);
    return fault ? failed(fault.code, fault.message) : skipped("not switched: add --relay to try it");
  };
  const relayCheck: PlannedCheck =
    relay || guided
      ? {
          id: "relay",
          name: "Relay",
          needs: ["board", "vna"],
          look: () => inJob((job) => exerciseRelay(station, job)),
        }
      : { id: "relay", name: "Relay", look: untried };
  const hasRelay = vna?.switching === "relay";
  if (guided) {
    const throughRelay = [
      ...(hasRelay ? [relayCheck] : []),
      ...ofFeatures.filter(({ isGuided }) => isGuided),
    ];
    await guide(station, { ...guided, signal: call.signal, checks, check, throughRelay });
  } else if (hasRelay) await check(relayCheck);
  else if (relay)
    call.warn('There is no relay to try: the station file does not have vna.switching = "relay".');
  if (keyDown && !guided) {
    const isRelayUnsafe =
      station.service(RelayWitness).fault !== undefined ||
      checks.some(({ id, status }) => id === "relay" && status === "failed");
    if (isRelayUnsafe)
      checks.push({ id: "keyDown", name: "Key-down", ...skipped("not until the relay is mended") });
    else checks.push(...(await inJob((job) => proveSources(station, job))));
  }
  for (const planned of ofFeatures) if (planned.isLast) await check(planned);
  return checks;
}
