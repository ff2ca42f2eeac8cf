import type { JSX } from "preact";
import { station } from "../../ui/page/link/station-link.js";
import { useLinkStatus, useNow, useTopic } from "../../ui/page/link/use-station.js";
import { Messages, Note, toned } from "../../ui/page/note.js";
import { showSpan } from "../../ui/page/words.js";

export function LinkBanner(): JSX.Element | null {
  const nowMs = useNow();
  if (useLinkStatus() !== "lost") return null;
  const age = station.heardMs ? `What you see is about ${showSpan(nowMs - station.heardMs)} old.` : "";
  return (
    <div class="link-banner">
      <Note tone="fault">The station does not answer. {age} Reconnecting.</Note>
    </div>
  );
}

/** The station's standing warnings and lost devices, the faults first. */
export function Notices(): JSX.Element {
  const notices = useTopic("notices") ?? {};
  const kinds = useTopic("noticeKinds");
  const needs = useTopic("status")?.needs ?? [];
  const remarks = Object.keys(notices).filter((code) => kinds?.[code]?.level === "info");
  const messages = [
    ...needs.map(({ level, message }) => ({ tone: level, text: message })),
    ...toned(
      "info",
      remarks.map((code) => notices[code]),
    ),
  ];
  return <Messages messages={messages} />;
}
