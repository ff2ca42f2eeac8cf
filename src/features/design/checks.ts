import { showSi } from "../../core/display.js";
import { type Finding, ok, warning } from "../../devices/finding.js";
import { describeLimit, namesOf } from "../../models/limits.js";
import type { Parts } from "../../station/parts.js";
import type { PlannedCheck } from "../../station/planned-check.js";
import { stationPowerAt } from "./station-power.js";

type UsedParts = Parts<"config" | "target">;

export function designChecks(station: UsedParts): PlannedCheck[] {
  const { antenna, profiles } = station.config;
  const isWanted = antenna ?? profiles.some(({ powerW, limitEirpW }) => powerW ?? limitEirpW);
  return isWanted ? [{ id: "legalLimit", name: "Legal limit", look: () => checkLimits(station) }] : [];
}

/** Lists the limit on every band that the station uses, and not only the one that it is on. */
function checkLimits({ config, target }: UsedParts): Finding {
  if (!config.antenna)
    return warning(
      "A profile has a power or a limit, but no EIRP can be worked out.",
      "Add an [antenna] section.",
    );
  const places = [
    { frequencyHz: target.frequencyHz, profile: target.profile },
    { frequencyHz: config.frequencyHz, profile: undefined },
    ...config.profiles.map((profile) => ({
      frequencyHz: profile.frequencyHz ?? target.frequencyHz,
      profile,
    })),
  ];
  const powers = places.flatMap(({ frequencyHz, profile }) =>
    frequencyHz ? [stationPowerAt(config, frequencyHz, profile)!] : [],
  );
  const lines = powers.map(
    ({ powerW, limit }) =>
      `${describeLimit(namesOf(limit)) ?? "none outside both bands"}; the transmitter gives ${showSi(powerW, "W")}`,
  );
  const detail = [...new Set(lines)].join("\n") || "none until there is a frequency";
  const requests = new Set(powers.flatMap(({ limit }) => limit?.warning ?? []));
  return requests.size > 0 ? warning(detail, [...requests].join(" ")) : ok(detail);
}
