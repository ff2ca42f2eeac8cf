import type { JSX, TargetedPointerEvent } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button, Gate } from "../../../ui/page/button.js";
import { station } from "../../../ui/page/link/station-link.js";
import { useAction } from "../../../ui/page/link/use-action.js";
import { Messages } from "../../../ui/page/note.js";

/** The station stops the motor by itself when it has missed three of these. */
const STILL_HELD_MS = 250;
const DIRECTIONS = ["down", "up"] as const;

const isPressKey = ({ key }: KeyboardEvent): boolean => key === " " || key === "Enter";

function hasLeft({ currentTarget, pointerId, clientX, clientY }: TargetedPointerEvent<HTMLElement>): boolean {
  const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
  const isInside = clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
  return currentTarget.hasPointerCapture(pointerId) && !isInside;
}

/** Two buttons that run the motor only while they are held. `onStopped` follows a turn that ended by letting go. */
export function HoldButtons({
  why,
  onStopped,
}: {
  why: string | undefined;
  onStopped: () => unknown;
}): JSX.Element {
  const held = useRef<AbortController | undefined>(undefined);
  const [turning, setTurning] = useState<string>();
  const { run, messages } = useAction();
  const letGo = (): void => held.current?.abort();
  useEffect(() => {
    window.addEventListener("blur", letGo);
    document.addEventListener("visibilitychange", letGo);
    return () => {
      window.removeEventListener("blur", letGo);
      document.removeEventListener("visibilitychange", letGo);
      letGo();
    };
  }, []);

  const press = async (direction: (typeof DIRECTIONS)[number]): Promise<void> => {
    if (held.current || why) return;
    const { signal } = (held.current = new AbortController());
    setTurning(direction);
    const renew = (): unknown => signal.aborted || station.call("turn.hold", {}).catch(letGo);
    const timer = window.setInterval(renew, STILL_HELD_MS);
    await run("turn", { direction }, signal);
    window.clearInterval(timer);
    held.current = undefined;
    setTurning(undefined);
    if (signal.aborted && station.status === "live") onStopped();
  };

  return (
    <>
      <Gate why={!turning && why}>
        <div class="jogs" role="group" aria-label="Hold to turn">
          {DIRECTIONS.map((direction) => (
            <span
              style={{ display: "grid", gridColumn: "span 3", touchAction: "none", userSelect: "none" }}
              onPointerDown={({ button, currentTarget, pointerId }) => {
                if (button !== 0) return;
                // The pointer is then followed even if the page shifts under it.
                currentTarget.setPointerCapture(pointerId);
                void press(direction);
              }}
              onPointerMove={(event) => hasLeft(event) && letGo()}
              onPointerUp={letGo}
              onLostPointerCapture={letGo}
              onPointerCancel={letGo}
              onKeyDown={(event) => isPressKey(event) && !event.repeat && void press(direction)}
              onKeyUp={letGo}
              // A press on one button takes the focus from the other, which must not end it.
              onFocusOut={() => turning === direction && letGo()}
              onContextMenu={(event) => event.preventDefault()}
            >
              <Button on={turning === direction} onClick={() => undefined}>
                Hold to turn {direction}
              </Button>
            </span>
          ))}
        </div>
      </Gate>
      <Messages messages={messages} />
    </>
  );
}
