/** The state message: one object, so that each sensor picks a key. */
export interface SiteState {
  mayTransmit: { answer: string; reason: string };
  needs: { code: string; message: string }[];
  swr: number | null;
  frequencyHz: number | null;
  resonanceHz: number | null;
  resistanceOhms: number | null;
  /** `measured`, `declared`, or `modelled`, which is a guess. */
  resistanceBasis: string | null;
  capacitancePf: number | null;
  capacitanceBasis: string | null;
  unloadedQ: number | null;
  ratioCorrection: number | null;
  /** The transformer's tap in use, and one that would match better. */
  tapOhms: number | null;
  advisedTapOhms: number | null;
  loadedQ: number | null;
  angleDeg: number | null;
  eirpW: number | null;
  /** That of the resistance from which the EIRP is estimated. */
  eirpBasis: string | null;
  maxCurrentA: number | null;
  /** The limit that this current reaches, its band, and where it comes from. */
  limitEirpW: number | null;
  limitBand: string | null;
  limitSource: string | null;
  /** From the sense head. Null without RF. */
  airPowerW: number | null;
  airSwr: number | null;
  antennaCurrentA: number | null;
  airEirpW: number | null;
  tripped: boolean;
  lastTune: string | null;
  checkedAt: string | null;
  transmitting: boolean;
  automatic: boolean;
  problem: boolean;
  notices: string[];
}

export interface Topics {
  /** Letters, digits, `_` and `-` only. */
  siteId: string;
  state: string;
  availability: string;
  /** Each reading of the sense head. */
  air: string;
}

export function topicsFor(site: string): Topics {
  const siteId = site
    .replace(/ /g, "_")
    .replace(/[^\w-]/gu, (letter) => `u${letter.codePointAt(0)!.toString(16)}`);
  return {
    siteId,
    state: `variobench/${siteId}/state`,
    availability: `variobench/${siteId}/availability`,
    air: `variobench/${siteId}/air`,
  };
}

const measurement = (name: string, unit?: string, deviceClass?: string): object => ({
  name,
  unit_of_measurement: unit,
  device_class: deviceClass,
  state_class: "measurement",
});

const SENSORS: Partial<Record<keyof SiteState, object>> = {
  swr: measurement("SWR"),
  frequencyHz: measurement("Operating frequency", "Hz", "frequency"),
  resonanceHz: measurement("Resonance", "Hz", "frequency"),
  resistanceOhms: measurement("Resistance", "Ω"),
  capacitancePf: measurement("Capacitance", "pF"),
  loadedQ: measurement("Loaded Q"),
  unloadedQ: measurement("Antenna Q"),
  tapOhms: measurement("Transformer tap", "Ω"),
  angleDeg: measurement("Shaft angle", "°"),
  eirpW: measurement("EIRP", "W", "power"),
  maxCurrentA: measurement("Antenna current at the limit", "A", "current"),
  limitBand: { name: "Band of the limit" },
  limitSource: { name: "Source of the limit" },
  resistanceBasis: { name: "Basis of the resistance" },
  lastTune: { name: "Last tune" },
  checkedAt: { name: "Last check", device_class: "timestamp" },
};

const BINARY_SENSORS: Partial<Record<keyof SiteState, object>> = {
  transmitting: { name: "Transmitting" },
  automatic: { name: "Automatic retuning" },
  problem: { name: "Problem", device_class: "problem" },
};

const HEAD_SENSORS: typeof SENSORS = {
  airPowerW: measurement("Power on the air", "W", "power"),
  airSwr: measurement("SWR on the air"),
  antennaCurrentA: measurement("Antenna current", "A", "current"),
  airEirpW: measurement("EIRP on the air", "W", "power"),
};
const HEAD_BINARY_SENSORS: typeof SENSORS = { tripped: { name: "Tripped", device_class: "problem" } };

/** Home Assistant's discovery messages, as topic and payload. None has a command topic. */
export function discoveryMessages(
  site: string,
  version: string,
  hasSenseHead = false,
): [topic: string, payload: string][] {
  const { siteId, state, availability } = topicsFor(site);
  const nodeId = `variobench_${siteId}`;
  const device = { identifiers: [nodeId], name: site, model: "variobench", sw_version: version };
  const message = (component: string, key: string, template: string, details: object): [string, string] => [
    `homeassistant/${component}/${nodeId}/${key}/config`,
    JSON.stringify({
      ...details,
      unique_id: `${nodeId}_${key}`,
      state_topic: state,
      availability_topic: availability,
      value_template: template,
      device,
    }),
  ];
  return [
    message("sensor", "mayTransmit", "{{ value_json.mayTransmit.answer }}", { name: "May I transmit" }),
    ...Object.entries({ ...SENSORS, ...(hasSenseHead && HEAD_SENSORS) }).map(([key, details]) =>
      message("sensor", key, `{{ value_json.${key} }}`, details),
    ),
    ...Object.entries({ ...BINARY_SENSORS, ...(hasSenseHead && HEAD_BINARY_SENSORS) }).map(([key, details]) =>
      message("binary_sensor", key, `{{ 'ON' if value_json.${key} else 'OFF' }}`, details),
    ),
  ];
}
