import type { ControllerBoard } from "../../devices/board/controller-board.js";
import { describeRfOnPins } from "../../devices/board/rf-on-pins.js";
import { TransmitSource } from "../../devices/transmitters/transmit-source.js";
import type { DeviceSlot } from "../device-slot.js";
import type { LiveState } from "../state.js";

export const FOREIGN_RF =
  "there is foreign RF at the sense head. It comes while PTT is idle, so it is another station's, or the PTT lead to D2 is broken";

/** The board's PTT input, for which RF at a sense head also counts. With no board to ask, the state is unknown. */
export class PttPinSource extends TransmitSource {
  readonly name = "the PTT input";
  readonly firstAnswerMs = 0;
  override readonly holdMs = 0;
  readonly #stopWatching: () => void;

  constructor(slot: DeviceSlot<ControllerBoard>, state: LiveState) {
    super();
    let watched: ControllerBoard | undefined;
    const read = (): void => {
      const board = slot.current;
      if (!board) return this.update({ state: "unknown", detail: state.get("devices")?.board?.detail });
      if (board !== watched) (watched = board).changed.add(read);
      const { rfAtHead, rfIsForeign } = board.status;
      const atHead = !rfAtHead ? undefined : rfIsForeign ? FOREIGN_RF : "there is RF at the sense head";
      const keyed = { state: "transmitting", detail: describeRfOnPins(board.status) ?? atHead } as const;
      this.update(board.status.transmitting ? keyed : { state: "receiving" });
    };
    this.#stopWatching = state.changed.add(({ topic }) => topic === "devices" && read());
    read();
  }

  close(): Promise<void> {
    return Promise.resolve(this.#stopWatching());
  }
}
