import { type Check, type Finding, failed, ok, skipped, warning } from "../../devices/finding.js";
import type { Parts } from "../../station/parts.js";
import type { PlannedCheck } from "../../station/planned-check.js";
import { whyNotAutomatic } from "./auto-retune.js";

type UsedParts = Parts<"config" | "state">;

export function unattendedChecks(station: UsedParts): PlannedCheck[] {
  const { drive, auto } = station.config;
  if (!drive && !auto.enabled) return [];
  const look: PlannedCheck["look"] = ({ before }) => checkAutomatic(station, before);
  return [{ id: "automatic", name: "Automatic retuning", isLast: true, look }];
}

const NEEDED =
  /^(vna|board|calibration|shaft|limitSwitches|homeSwitch|relay|feedback|(interlock|keyDown)\..*)$/;

function checkAutomatic({ config, state }: UsedParts, before: readonly Check[]): Finding {
  const why = whyNotAutomatic(config);
  if (why && config.auto.enabled) return failed("auto-refused", why, "Add that, or take out auto.enabled.");
  if (why) return skipped(why);
  const broken = before.filter(({ id, status }) => status === "failed" && NEEDED.test(id));
  if (broken.length > 0)
    return skipped(`not until these are mended: ${broken.map(({ name }) => name).join(", ")}`);
  if (config.auto.enabled === false) return ok("possible, but the station file has auto.enabled = false");
  const auto = state.get("auto");
  if (auto?.offBecause)
    return warning(
      `It switched itself off. ${auto.offBecause}`,
      'Mend the cause, then run "variobench auto on".',
    );
  return ok(auto ? `possible, and now ${auto.enabled ? "on" : "off"}` : 'possible, under "variobench serve"');
}
