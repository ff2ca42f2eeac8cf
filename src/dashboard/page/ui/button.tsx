import { type ComponentChildren, type JSX, createContext } from "preact";
import { useContext, useId } from "preact/hooks";
import { useLinkStatus } from "../link/use-station.js";

/** The id of the text that says why the buttons within are disabled, while they are. */
const Reason = createContext<string | undefined>(undefined);

/** Holds controls that need the station. It is the only way to disable one, so that none is disabled unexplained. */
export function Gate({ why, children }: { why?: string | false; children: ComponentChildren }): JSX.Element {
  const id = useId();
  const outerId = useContext(Reason);
  const isLive = useLinkStatus() === "live";
  // Within a closed gate, its one reason serves.
  const reason = !outerId && (isLive ? why : "No link to the station.");
  return (
    <div class="gate">
      <Reason.Provider value={reason ? id : outerId}>{children}</Reason.Provider>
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
  /** For a switch, or one of several choices. */
  on?: boolean;
  /** Where the text alone says too little. */
  label?: string;
  children: ComponentChildren;
}

export function Button({ onClick, kind, on, label, children }: ButtonProps): JSX.Element {
  const reasonId = useContext(Reason);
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
      onClick={(event) => (reasonId ? event.preventDefault() : void onClick?.())}
      {...state}
    >
      {children}
    </button>
  );
}
