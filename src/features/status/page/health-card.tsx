import type { JSX } from "preact";
import type { InterlockStatus } from "../../../station/interlock/interlock.js";
import type { DeviceHealth } from "../../../station/state.js";
import { Card } from "../../../ui/page/card.js";
import { Icon } from "../../../ui/page/icon.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import type { Tone } from "../../../ui/page/note.js";

type Status = [name: string, tone: Tone, state: string, detail: string];

const DEVICE_NAMES: Record<string, string> = {
  vna: "VNA",
  board: "Controller",
  rotor: "Rotor",
  gpib: "GPIB bridge",
};
const DEVICE_STATES: Record<DeviceHealth["state"], [Tone, string]> = {
  idle: ["idle", "Idle"],
  ready: ["good", "Ready"],
  failed: ["fault", "Failed"],
};

/** The transmitter, the interlock, the relay and each device, in one strip. */
export function HealthCard(): JSX.Element {
  const interlock = useTopic("interlock");
  const hasRelay = useTopic("setup")?.hasRelay;
  const onVna = useTopic("vnaConnected");
  const devices = useTopic("devices") ?? {};
  const relay: Status = onVna
    ? ["Relay", "warning", "On the VNA", "do not transmit"]
    : ["Relay", "good", "On the transmitter", "at rest"];
  const statuses: Status[] = [
    ...(interlock ? interlockStatuses(interlock) : []),
    !hasRelay
      ? ["Relay", "idle", "None", "unplug the VNA to transmit"]
      : devices.board?.state === "ready"
        ? relay
        : ["Relay", "idle", "Unknown", "no word from the controller"],
    ...Object.entries(devices).map(([id, { state, detail }]): Status => [
      DEVICE_NAMES[id] ?? id,
      ...DEVICE_STATES[state],
      detail,
    ]),
  ];
  return (
    <Card title="Interlock and devices" class="health wide">
      <dl class="reading">
        {statuses.map(([name, tone, state, detail]) => (
          <div class={tone}>
            <dt>{name}</dt>
            <dd>
              <Icon name={tone} />
              <strong>{state}</strong>
            </dd>
            <dd class="remark">{detail}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

function interlockStatuses({ clear, transmitting, reason, sources }: InterlockStatus): Status[] {
  if (sources.length === 0) return [["Transmitter", "idle", "Not watched", "there is no interlock"]];
  const names = sources
    .map(({ name, state }) => (sources.length > 1 ? `${name}: ${state}` : `says ${name}`))
    .join(", ");
  const [tone, state]: [Tone, string] = clear
    ? ["good", "Off"]
    : ["warning", transmitting ? "On the air" : "Unknown"];
  return [
    ["Transmitter", tone, state, names],
    ["Interlock", tone, clear ? "Clear" : "Holding", reason ?? "free to sweep and turn"],
  ];
}
