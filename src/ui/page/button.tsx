import { type ComponentChildren, type JSX, createContext } from "preact";
import { useContext, useId } from "preact/hooks";
import { useLinkStatus } from "./link/use-station.js";
import { isSlip } from "./second-press.js";

/** While a Gate disables its buttons, this is the id of the text that says why. */
const DisabledReasonId = createContext<string | undefined>(undefined);

/**
 * Disables the buttons inside it, and says why, while `why` is given or the link to the station is down.
 * It is the only way to disable a button, so that none is disabled without a reason.
 */
export function Gate({ why, children }: { why?: string | false; children: ComponentChildren }): JSX.Element {
  const id = useId();
  const outerId = useContext(DisabledReasonId);
  const isLive = useLinkStatus() === "live";
  // If an outer Gate already gives a reason, a second is not shown.
  const reason = !outerId && (isLive ? why : "No link to the station.");
  return (
    <div class="gate">
      <DisabledReasonId.Provider value={reason ? id : outerId}>{children}</DisabledReasonId.Provider>
      <p id={id} class="why">
        {reason}
      </p>
    </div>
  );
}

interface ButtonProps {
  /** Without it, the button submits its form. */
  onClick?: () => unknown;
  kind?: "primary" | "quiet" | "switch";
  /** Whether a switch is on, or this is the chosen one of several buttons. */
  on?: boolean;
  /** A screen reader's name for the button, where its text alone says too little. */
  label?: string;
  children: ComponentChildren;
}

/** It ignores the second half of a double click. Stop must never be ignored, so it is not one of these. */
export function Button({ onClick, kind, on, label, children }: ButtonProps): JSX.Element {
  const reasonId = useContext(DisabledReasonId);
  const state =
    kind === "switch" ? ({ role: "switch", "aria-checked": on } as const) : { "aria-pressed": on };
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={kind}
      aria-label={label}
      // Unlike `disabled`, this leaves the keyboard's focus where it is.
      aria-disabled={reasonId !== undefined}
      aria-describedby={reasonId}
      onClick={(event) => (isSlip(event) || reasonId ? event.preventDefault() : void onClick?.())}
      {...state}
    >
      {children}
    </button>
  );
}
