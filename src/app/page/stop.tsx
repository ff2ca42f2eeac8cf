import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { showAngle } from "../../core/display.js";
import { codeOf, messageOf } from "../../core/errors.js";
import { Icon } from "../../ui/page/icon.js";
import { LINK_LOST, station } from "../../ui/page/link/station-link.js";
import { type Message, Messages } from "../../ui/page/note.js";

const OUTCOME_SHOWN_MS = { good: 4000, other: 15_000 };
const NO_LINK_WARNING =
  "Stop may not have reached the station: there is no link. If the shaft is turning, cut its power.";

/** The Stop button. It is never disabled or queued, and Escape presses it wherever the focus is. */
export function Stop(): JSX.Element {
  const [outcome, setOutcome] = useState<Message>();
  const stop = (): void => {
    const { qLog } = station.state;
    const log = qLog?.status === "running" ? ` The Q log of ${qLog.coil} is ended.` : "";
    // A link that has died is not noticed for some seconds.
    setOutcome({ tone: "busy", text: "Stop is sent. The station has not answered yet." });
    void station.call("stop", {}).then(
      ({ angleDeg }) => {
        const shaft = angleDeg === null ? "" : ` The shaft rests at ${showAngle(angleDeg)}.`;
        setOutcome({ tone: "good", text: `Stopped.${shaft}${log}` });
      },
      (error) =>
        setOutcome({ tone: "fault", text: codeOf(error) === LINK_LOST ? NO_LINK_WARNING : messageOf(error) }),
    );
  };
  useEffect(() => {
    const onKey = ({ key, repeat, isComposing }: KeyboardEvent): void => {
      if (key === "Escape" && !repeat && !isComposing) stop();
    };
    addEventListener("keydown", onKey, true);
    return () => removeEventListener("keydown", onKey, true);
  }, []);
  useEffect(() => {
    const timer = setTimeout(
      () => setOutcome(undefined),
      OUTCOME_SHOWN_MS[outcome?.tone === "good" ? "good" : "other"],
    );
    return () => clearTimeout(timer);
  }, [outcome]);
  return (
    <>
      <button type="button" class="stop" aria-keyshortcuts="Escape" onClick={stop}>
        <Icon name="stop" />
        Stop
        <kbd aria-hidden="true">Esc</kbd>
      </button>
      <div class="toast">
        <Messages messages={outcome ? [outcome] : []} />
      </div>
    </>
  );
}
