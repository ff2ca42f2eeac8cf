import { Listeners } from "../core/listeners.js";

/**
 * Counts all that may have changed the antenna, but for the weather: each movement, whether or not the angle is
 * known, and each time that hands were on it. A measurement holds only while the count is what it was then.
 */
export class AntennaChanges {
  count = 0;
  /** The latest, as a reason why a measurement no longer holds. */
  reason = "";
  /** The count when the latest sweep of the antenna began. */
  countAtSweep = 0;
  readonly changed = new Listeners();

  note(reason = "The shaft has moved since."): void {
    this.count++;
    this.reason = reason;
    this.changed.emit();
  }
}
