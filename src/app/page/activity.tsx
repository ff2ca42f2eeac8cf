import type { JSX } from "preact";
import { Icon } from "../../ui/page/icon.js";
import { jobTitle } from "../../ui/page/job-titles.js";
import { useLinkStatus, useTopic } from "../../ui/page/link/use-station.js";
import type { Tone } from "../../ui/page/note.js";

/** What the station is doing, in every view. */
export function Activity(): JSX.Element {
  const [tone, title, detail] = useActivity();
  return (
    <div class={`activity ${tone}`}>
      <Icon name={tone} />
      <div>
        <strong role="status">{title}</strong>
        <span>{detail}</span>
      </div>
    </div>
  );
}

function useActivity(): [tone: Tone, title: string, detail: string] {
  const status = useLinkStatus();
  const job = useTopic("job");
  const interlock = useTopic("interlock");
  const auto = useTopic("auto");
  const qLog = useTopic("qLog");
  const failed = Object.values(useTopic("devices") ?? {}).find(({ state }) => state === "failed");
  if (status === "connecting") return ["busy", "Connecting", ""];
  if (status === "lost") return ["fault", "No link", "Reconnecting"];
  if (interlock?.transmitting)
    return ["warning", "Transmitting", job ? job.message || jobTitle(job) : "Nothing moves or sweeps"];
  // Each reading of a Q log is a job, and showing those would make the status flicker.
  const isLogging = qLog?.status === "running";
  if (job && !(isLogging && job.name === "q")) return ["busy", jobTitle(job), job.message];
  if (failed) return ["fault", "Device fault", failed.detail];
  if (interlock?.reason) return ["warning", "Interlock holds", interlock.reason];
  if (isLogging && qLog.unsaved > 0) return ["warning", "Q log not saving", qLog.coil];
  if (isLogging && qLog.latest?.gap) return ["warning", "No Q reading", qLog.coil];
  if (isLogging) return ["good", "Logging Q", qLog.coil];
  return ["idle", "Idle", auto && !auto.unavailable ? `Auto-retune is ${auto.enabled ? "on" : "off"}` : ""];
}
