import type { Clock } from "../../src/core/clock.js";
import type { SimulatedDevice } from "../../src/simulator/ports.js";

// A stall can fall in the middle of a long reply.
const PACKET_BYTES = 256;

/**
 * A device at the end of a poor link. Bytes keep their order. With `keepsReplies`, as behind a serial server, a
 * reply that was held up goes to whoever is connected by then.
 */
export function unsteadyLink(device: SimulatedDevice, clock: Clock, { keepsReplies = false } = {}) {
  let stalledUntilMs = 0;
  let present: { send: (bytes: Uint8Array) => void; hangUp: () => void; isDead: boolean } | undefined;

  const direction = () => {
    const waiting: { dueMs: number; deliver: () => void }[] = [];
    const pump = () => {
      while (waiting.length > 0) {
        const waitMs = Math.max(waiting[0].dueMs, stalledUntilMs) - clock.monotonicMs();
        if (waitMs > 0.001) return void clock.setTimer(waitMs, pump);
        waiting[0].deliver();
        waiting.shift();
      }
    };
    return (deliver: () => void) => {
      if (waiting.push({ dueMs: clock.monotonicMs() + link.delayMs(), deliver }) === 1) pump();
    };
  };
  const [toDevice, toHost] = [direction(), direction()];

  const link = {
    openings: 0,
    /** Each way, for each packet. */
    delayMs: () => 0,
    /** While this is set, connections are taken but carry nothing, then or later. */
    isDown: false,
    stall: (durationMs: number) => void (stalledUntilMs = clock.monotonicMs() + durationMs),
    /** The present connection never carries another byte, and neither end is told. */
    goHalfOpen: () => void (present && (present.isDead = true)),
    reset: () => present?.hangUp(),
    connect(send: (bytes: Uint8Array) => void, hangUp: () => void) {
      link.openings++;
      const own = (present = { send, hangUp, isDead: link.isDown });
      const reply = (bytes: Uint8Array) => {
        for (let at = 0; at < bytes.length; at += PACKET_BYTES)
          toHost(() => {
            const client = keepsReplies ? present : own;
            if (client && !client.isDead) client.send(bytes.subarray(at, at + PACKET_BYTES));
          });
      };
      const connection = device.connect(reply, hangUp);
      return {
        receive: (bytes: Uint8Array) => toDevice(() => own.isDead || connection.receive(bytes)),
        close() {
          own.isDead = true;
          connection.close();
        },
      };
    },
  };
  return link;
}
