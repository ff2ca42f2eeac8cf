// By the second half of a double click, the first has often put another button under the pointer: End log where
// Start log was. So presses are paired for the whole page, and not for each button.

/** The usual double-click time of desktop systems. */
const PAIR_MS = 500;
const FINGER_PX = 30;

/** Groups of controls that go one step further with each press, so that quick presses are all meant. */
const STEPPING = ".jogs, .toolbar";

let previous: KeyboardEvent | PointerEvent | undefined;
let isPaired = false;
let lastPressed: { button: Element; text: string | null } | undefined;

// The system counts a mouse's clicks, by its owner's setting. Not all browsers count taps, and none counts keys.
function pairs(first: Event | undefined, second: KeyboardEvent | PointerEvent): boolean {
  if (second instanceof KeyboardEvent && second.key === "Enter" && second.repeat) return true;
  if (!first || second.timeStamp - first.timeStamp > PAIR_MS) return false;
  if (second instanceof KeyboardEvent) return first instanceof KeyboardEvent && first.key === second.key;
  return (
    second.pointerType !== "mouse" &&
    first instanceof PointerEvent &&
    Math.hypot(second.clientX - first.clientX, second.clientY - first.clientY) < FINGER_PX
  );
}

function notePress(event: KeyboardEvent | PointerEvent): void {
  // A held space bar presses a button only once, when it is let go.
  if (event instanceof KeyboardEvent && event.key === " " && event.repeat) return;
  [isPaired, previous] = [pairs(previous, event), event];
}

/** Typing, or moving to another control, makes the next key a new press. */
function forgetKey(): void {
  if (previous instanceof KeyboardEvent) [isPaired, previous] = [false, undefined];
}

addEventListener("keydown", notePress, true);
addEventListener("pointerdown", notePress, true);
addEventListener("input", forgetKey, true);
addEventListener("focusin", forgetKey, true);

/** Whether a button's click is the second of a double click, a double tap or a key pressed twice, and is not meant. */
export function isSlip(click: MouseEvent): boolean {
  const button = click.currentTarget as Element;
  const isSecond = click.detail > 1 || isPaired;
  isPaired = false;
  const isSameButton = lastPressed?.button === button && lastPressed.text === button.textContent;
  if (isSecond && !(isSameButton && button.closest(STEPPING))) return true;
  lastPressed = { button, text: button.textContent };
  return false;
}
