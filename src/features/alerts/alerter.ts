import { repeat, systemClock } from "../../core/clock.js";
import { messageOf } from "../../core/errors.js";
import type { Parts } from "../../station/parts.js";
import type { LiveState } from "../../station/state.js";
import type { Need } from "../status/index.js";
import { type Alert, type Destination, deliver } from "./deliver.js";
import { Outbox } from "./outbox.js";

const PASSES_WITHIN_MS = 3 * 60_000;

/** A simulated station's alert must not pass for a real one's. */
export function alertOf(
  { clock, simulation }: Parts<"clock" | "simulation">,
  { code, level, message }: Pick<Alert, "code" | "level" | "message">,
  cleared = false,
): Alert {
  const time = new Date(clock.nowMs()).toISOString();
  return { code, level, message: simulation ? `Simulated station: ${message}` : message, time, cleared };
}

/** What needs a person now, each under a key that stays the same for as long as it lasts. */
function troublesOf(state: LiveState): Map<string, Need> {
  return new Map(state.get("status")!.needs.map((need) => [`${need.code} ${need.device}`, need]));
}

/** Tells of each trouble once, and once more when it has ended. The station never waits for it. */
export class Alerter {
  readonly #station: Parts<"config" | "clock" | "state" | "journal" | "simulation">;
  readonly #closing = new AbortController();
  readonly #outboxes: Outbox[] = [];
  /** By the trouble's key. `told` is there once the alert has gone to the outboxes. */
  readonly #standing = new Map<string, { told?: Pick<Alert, "code" | "message">; cancel?: () => void }>();
  readonly #failures = new Map<Destination, string | undefined>();
  readonly #stops: (() => void)[] = [];

  constructor(station: Parts<"config" | "clock" | "state" | "journal" | "simulation">) {
    this.#station = station;
  }

  start(): void {
    const { config, state } = this.#station;
    const { signal } = this.#closing;
    if (!config.alerts) return;
    for (const to of ["webhook", "ntfy"] as const) {
      const address = config.alerts[to];
      if (!address) continue;
      const send = (alert: Alert): Promise<void> => deliver(to, address, alert, signal);
      // The network keeps real time, however fast a simulated station runs.
      this.#outboxes.push(
        new Outbox({ send, onResult: (failure) => this.#show(to, failure), clock: systemClock, signal }),
      );
    }
    this.#stops.push(state.changed.add(({ topic }) => topic === "status" && this.#review()));
    this.#review();
    const { heartbeat, heartbeatIntervalS } = config.alerts;
    if (!heartbeat) return;
    this.#stops.push(repeat(systemClock, 1000 * heartbeatIntervalS, () => this.#beat(heartbeat)));
    this.#beat(heartbeat);
  }

  close(): void {
    this.#closing.abort();
    for (const stop of this.#stops) stop();
    for (const { cancel } of this.#standing.values()) cancel?.();
  }

  #review(): void {
    const { state, clock } = this.#station;
    const troubles = troublesOf(state);
    for (const [key, { told, cancel }] of this.#standing) {
      if (troubles.has(key)) continue;
      this.#standing.delete(key);
      cancel?.();
      if (told) this.#post({ code: told.code, level: "info", message: `Cleared: ${told.message}` }, true);
    }
    for (const [key, { mayPass }] of troubles) {
      if (this.#standing.has(key)) continue;
      const tell = (): void => {
        const told = troublesOf(state).get(key)!;
        this.#standing.set(key, { told });
        this.#post(told);
      };
      if (mayPass) this.#standing.set(key, { cancel: clock.setTimer(PASSES_WITHIN_MS, tell) });
      else tell();
    }
  }

  #post(news: Pick<Alert, "code" | "level" | "message">, cleared = false): void {
    const alert = alertOf(this.#station, news, cleared);
    for (const outbox of this.#outboxes) outbox.add(alert);
  }

  #beat(address: string): void {
    const troubles = troublesOf(this.#station.state);
    if ([...this.#standing].some(([key, { told }]) => told && troubles.get(key)?.level === "fault")) return;
    const alert = alertOf(this.#station, { code: "heartbeat", level: "info", message: "" });
    deliver("heartbeat", address, alert, this.#closing.signal).then(
      () => this.#show("heartbeat", undefined),
      (error: unknown) => this.#show("heartbeat", messageOf(error)),
    );
  }

  #show(to: Destination, failure: string | undefined): void {
    if (this.#closing.signal.aborted) return;
    const failures = [...this.#failures.set(to, failure).values()].filter(Boolean);
    this.#station.journal.notice("alerts-undelivered", failures.join(" ") || undefined);
  }
}
