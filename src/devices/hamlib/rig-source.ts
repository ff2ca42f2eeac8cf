import { sleep } from "../../core/clock.js";
import { codeOf, messageOf } from "../../core/errors.js";
import type { Host } from "../../transport/wire.js";
import { TransmitSource } from "../transmit-source.js";
import { HamlibLink, numberInReply } from "./hamlib-link.js";

const POLL_MS = 200;
const REPLY_TIMEOUT_MS = 1000;
const RECONNECT_MS = 2000;
const POLLS_PER_DIAL_READING = 10;
// Hamlib's cache can answer "receiving" for half a second after a query failed, so one such answer proves nothing.
const PROOF_MS = 1200;

/** The transmitter's state and dial, polled from rigctld. */
export class RigSource extends TransmitSource {
  readonly name = "rigctld";
  readonly firstAnswerMs = 5000;
  readonly #host: Host;
  readonly #closing = new AbortController();
  readonly #running: Promise<void>;
  #isAskingForVfo = false;

  constructor(host: Host, address: string) {
    super();
    this.#host = host;
    this.#running = this.#stayConnected(address).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#running;
  }

  async #stayConnected(address: string): Promise<never> {
    const { signal } = this.#closing;
    for (;;) {
      let link: HamlibLink | undefined;
      try {
        link = await HamlibLink.open(this.#host, this.name, address, REPLY_TIMEOUT_MS, signal);
        link.lost.add((error) => this.update({ state: "unknown", detail: error.message }));
        await this.#poll(link, signal);
      } catch (error) {
        signal.throwIfAborted();
        const advice = /RPRT -11/.test(messageOf(error))
          ? " Start rigctld with a PTT type, such as -P RIG."
          : "";
        this.update({ state: "unknown", detail: messageOf(error) + advice });
      } finally {
        await link?.close();
      }
      await sleep(this.#host.clock, RECONNECT_MS, signal);
    }
  }

  /** Programs that stand in for rigctld may say nothing to this question, so after a silence it is left out once. */
  async #vfoArgument(link: HamlibLink): Promise<string> {
    this.#isAskingForVfo = !this.#isAskingForVfo;
    if (!this.#isAskingForVfo) return "";
    const [vfoMode] = await link.get("\\chk_vfo", 1).catch(ignoreRefusal);
    this.#isAskingForVfo = false;
    return vfoMode?.endsWith("1") ? " currVFO" : "";
  }

  async #poll(link: HamlibLink, signal: AbortSignal): Promise<never> {
    const { clock } = this.#host;
    const vfo = await this.#vfoArgument(link);
    const provenAtMs = clock.monotonicMs() + PROOF_MS;
    let dialHz: number | undefined;
    for (let polls = 0; ; polls++) {
      if (polls % POLLS_PER_DIAL_READING === 0) {
        const [dial] = await link.get(`f${vfo}`, 1).catch(ignoreRefusal);
        dialHz = dial === undefined ? undefined : numberInReply(dial, this.name);
      }
      const keyed = numberInReply((await link.get(`t${vfo}`, 1))[0], this.name) !== 0;
      if (keyed || clock.monotonicMs() >= provenAtMs)
        this.update({ state: keyed ? "transmitting" : "receiving", dialHz });
      await sleep(clock, POLL_MS, signal);
    }
  }
}

function ignoreRefusal(error: unknown): string[] {
  if (codeOf(error) === "device-refused") return [];
  throw error;
}
