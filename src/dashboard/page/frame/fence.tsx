import type { ComponentChildren, JSX } from "preact";
import { useErrorBoundary } from "preact/hooks";
import { messageOf } from "../../../core/errors.js";
import { Note } from "../ui/note.js";

/** A view that cannot be drawn must not take Stop and the other views with it. */
export function Fence({ children }: { children: ComponentChildren }): JSX.Element {
  const [error] = useErrorBoundary(console.error) as [unknown, unknown];
  if (!error) return <>{children}</>;
  return (
    <Note tone="fault">
      This view could not be drawn: {messageOf(error)}. Reload the page. Stop still works.
    </Note>
  );
}
