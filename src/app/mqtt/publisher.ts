import mqtt from "mqtt";
import { packageVersion } from "../../core/package.js";
import type { StationConfig } from "../../station/file/schema.js";
import type { LiveState } from "../../station/state.js";
import type { Station } from "../../station/station.js";
import { type SiteState, discoveryMessages, topicsFor } from "./discovery.js";

const RETAINED = { qos: 0, retain: true } as const;
// A turning shaft changes many times a second.
const GATHER_MS = 500;
const RECONNECT_MS = 5000;
const GOODBYE_MS = 1000;

/** Publishes the station's state. It subscribes to nothing, so nothing on the broker can move the motor. */
export function publishToMqtt(
  { state, journal, config }: Station,
  settings: NonNullable<StationConfig["mqtt"]>,
): { close(): Promise<void> } {
  const { url, site, username, password, discovery } = settings;
  const topics = topicsFor(site);
  const client = mqtt.connect(url, {
    ...(username !== undefined && { username, password }),
    will: { topic: topics.availability, payload: Buffer.from("offline"), qos: 1, retain: true },
    reconnectPeriod: RECONNECT_MS,
    reconnectOnConnackError: true,
    // Only the latest state matters, so nothing piles up while the broker is away.
    queueQoSZero: false,
  });
  journal.declareNotices({ mqtt: { level: "warning", mayPass: true } });
  let published: string | undefined;
  let gathering: NodeJS.Timeout | undefined;
  const publishState = (): void => {
    gathering = undefined;
    const payload = JSON.stringify(siteStateOf(state));
    if (!client.connected || payload === published) return;
    client.publish(topics.state, (published = payload), RETAINED, () => undefined);
  };
  client.on("connect", () => {
    journal.notice("mqtt", undefined);
    const announcements = discovery
      ? discoveryMessages(site, packageVersion(), config.sense_head !== undefined)
      : [];
    for (const [topic, payload] of announcements) client.publish(topic, payload, RETAINED, () => undefined);
    published = undefined;
    publishState();
    client.publish(topics.availability, "online", RETAINED, () => undefined);
  });
  // The host alone is shown, because the address may hold a password.
  client.on("error", (error) =>
    journal.notice(
      "mqtt",
      `Not publishing to the MQTT broker ${new URL(url).host}: ${error.message || "no connection"}`,
    ),
  );
  const stopWatching = state.changed.add(({ topic, data }) => {
    gathering ??= setTimeout(publishState, GATHER_MS);
    // Not retained, so that nobody takes an old reading for RF on the air.
    if (topic === "air" && data && client.connected)
      client.publish(topics.air, JSON.stringify(data), () => undefined);
  });

  return {
    async close() {
      stopWatching();
      clearTimeout(gathering);
      client.removeAllListeners("error").on("error", () => undefined);
      if (client.connected) {
        await new Promise((resolve) => {
          setTimeout(resolve, GOODBYE_MS).unref();
          client.publish(topics.availability, "offline", { qos: 1, retain: true }, resolve);
        });
      }
      await client.endAsync(true);
    },
  };
}

function siteStateOf(state: LiveState): SiteState {
  const [antenna, lastTune] = [state.get("antenna"), state.get("lastTune")];
  const { mayTransmit, needs, swr } = state.get("status")!;
  const reading = antenna?.reading;
  const rounded = (value: number | null | undefined, decimals: number): number | null =>
    typeof value === "number" ? Number(value.toFixed(decimals)) : null;
  const failures = Object.values(state.get("devices") ?? {}).filter((device) => device.state === "failed");
  const notices = [...Object.values(state.get("notices") ?? {}), ...failures.map(({ detail }) => detail)];
  return {
    mayTransmit: { answer: mayTransmit.answer, reason: mayTransmit.reason },
    needs: needs.map(({ code, message }) => ({ code, message })),
    swr: rounded(swr, 3),
    frequencyHz: rounded(state.get("target")?.frequencyHz, 0),
    resonanceHz: rounded(reading?.resonanceHz, 0),
    resistanceOhms: rounded(reading?.resistanceOhms, 2),
    resistanceBasis: reading?.basis.resistanceOhms ?? null,
    capacitancePf: rounded(reading?.capacitanceF && reading.capacitanceF * 1e12, 2),
    capacitanceBasis: reading?.basis.capacitanceF ?? null,
    unloadedQ: rounded(reading?.unloadedQ, 1),
    ratioCorrection: rounded(reading?.ratioCorrection, 3),
    tapOhms: state.get("taps")?.tapOhms ?? null,
    advisedTapOhms: state.get("taps")?.advisedTapOhms ?? null,
    loadedQ: rounded(reading?.loadedQ, 1),
    angleDeg: rounded(state.get("shaft")?.angleDeg, 2),
    eirpW: rounded(state.get("lossBudget")?.eirpW, 3),
    eirpBasis: state.get("lossBudget")?.resistanceBasis ?? null,
    maxCurrentA: rounded(state.get("lossBudget")?.maxCurrentA, 3),
    limitEirpW: state.get("lossBudget")?.limitEirpW ?? null,
    limitBand: state.get("lossBudget")?.limitBand ?? null,
    limitSource: state.get("lossBudget")?.limitSource ?? null,
    airPowerW: rounded(state.get("air")?.powerW, 0),
    airSwr: rounded(state.get("air")?.swr, 2),
    antennaCurrentA: rounded(state.get("air")?.antennaCurrentA, 2),
    airEirpW: rounded(state.get("air")?.eirpW, 2),
    tripped: Boolean(state.get("trip")),
    lastTune: lastTune?.outcome ?? null,
    checkedAt: antenna ? new Date(antenna.timeMs).toISOString() : null,
    transmitting: state.get("interlock")?.transmitting ?? false,
    automatic: state.get("auto")?.enabled ?? false,
    problem: needs.length > 0,
    notices,
  };
}
