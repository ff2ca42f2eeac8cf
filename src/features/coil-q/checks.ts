import { showFrequency } from "../../core/display.js";
import { codeOf, hasCode, messageOf } from "../../core/errors.js";
import { type Finding, failed, ok, warning } from "../../devices/finding.js";
import { meterKindOf } from "../../devices/meters/kinds.js";
import { readSht31 } from "../../devices/sensors/sht31.js";
import type { Call } from "../../station/call.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import type { PlannedCheck } from "../../station/planned-check.js";
import { readWetness } from "../../station/wetness.js";
import { QBench } from "./bench.js";

type UsedParts = Parts<"config" | "store" | "service">;

export function benchChecks(station: UsedParts): PlannedCheck[] {
  const { q_meter: meter, sensors } = station.config;
  const link = meter && meterKindOf(meter).reachedThrough(meter);
  const checks: PlannedCheck[] = [];
  // The VNA has checks of its own.
  if (link && link !== "vna")
    checks.push({
      id: "qMeter",
      name: "Q meter",
      needs: [link],
      look: ({ call }) => checkMeter(station, call),
    });
  if (sensors?.wetnessChannel !== undefined)
    checks.push({
      id: "wetness",
      name: "Wetness sensor",
      needs: ["board"],
      look: ({ inJob }) => inJob((job) => checkWetness(station, job)),
    });
  if (sensors?.sht31Address !== undefined)
    checks.push({
      id: "sht31",
      name: "SHT31",
      needs: ["board"],
      look: ({ inJob }) => inJob((job) => checkSht31(station, job)),
    });
  return checks;
}

/** Takes one reading, which is not saved. It must not be called from a job: the meter runs its own. */
async function checkMeter(station: UsedParts, { signal, warn }: Call): Promise<Finding> {
  const config = station.config.q_meter!;
  const { meter } = station
    .service(QBench)
    .meters.choose(meterKindOf(config).trialOverrides?.(config) ?? {}, warn);
  try {
    const { q, frequencyHz } = await meter.read(signal);
    return ok(`${meter.name} reads Q ${q.toFixed(0)} at ${showFrequency(frequencyHz)}`);
  } catch (error) {
    // The meter answered: it is the coil that is missing or off its peak.
    if (hasCode(error, "no-coil", "meter-no-signal", "meter-overload"))
      return warning(`It answers, but gives no reading. ${messageOf(error)}`);
    if (codeOf(error) !== "meter-absent") throw error;
    const remedy =
      "Read the GPIB address off the instrument's panel or its rear switches, and give it as q_meter.address.";
    return failed(codeOf(error), messageOf(error), remedy);
  }
}

async function checkWetness(station: UsedParts, job: Job): Promise<Finding> {
  return ok(`${(100 * (await readWetness(station, job))).toFixed(0)}% wet`);
}

async function checkSht31({ config }: UsedParts, job: Job): Promise<Finding> {
  const { temperatureC, humidityPercent } = await readSht31(
    await job.board(),
    job.signal,
    config.sensors!.sht31Address,
  );
  return ok(`${temperatureC.toFixed(1)} °C, ${humidityPercent.toFixed(0)}% humidity`);
}
