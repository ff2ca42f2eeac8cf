import type { Clock } from "../../../../core/clock.js";
import { codeOf } from "../../../../core/errors.js";
import type { ByteStream } from "../../../../transport/byte-stream.js";
import { withDeadline } from "../deadline.js";
import { badReply } from "../instrument.js";

export const PROMPT = "ch> ";

const REPLY_MS = 2000;
// This is several times the reply to the longest scan.
const MOST_REPLY_BYTES = 256 << 10;
const BYTES_KEPT_BEFORE_ECHO = 64;
const BYTES_KEPT_OF_REFUSAL = 256;
// A shell that has shown its prompt echoes at once, if it ever will.
const ECHO_MS = 200;
// One echo may be lost on the way, so it takes two to show that a shell does not echo.
const MISSED_ECHOES_TO_BE_SURE = 2;

export interface Expectation {
  /** How long the device may work before it starts to answer. */
  workMs?: number;
  /** The reply starts with this many bytes of binary data, which may hold anything, if it starts with `header`. */
  binary?: { header: string; length: number };
}

/**
 * One command, one reply, as Latin-1. A reply is what lies between the command's echo and the next prompt,
 * so that banners, stale text and doubled prompts all fall away before the echo.
 * A shell with no echo is known by its first replies.
 */
export class Shell {
  readonly name: string;
  readonly #stream: ByteStream;
  readonly #clock: Clock;
  #inStep = true;
  #hasEchoed = false;
  #unechoedReplies = 0;
  #catchUps = 0;

  constructor(stream: ByteStream, clock: Clock) {
    this.name = stream.name;
    this.#stream = stream;
    this.#clock = clock;
  }

  /** For a short command that does no harm if repeated. Returns the lines that hold anything, trimmed. */
  async ask(command: string, expectation?: Expectation): Promise<string[]> {
    const wasAnswering = this.#inStep;
    const reply = await this.exchange(command, expectation).catch((error: unknown) => {
      if (codeOf(error) !== "timeout" || !wasAnswering) throw error;
      return this.exchange(command, expectation);
    });
    return reply.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
  }

  async exchange(command: string, expectation: Expectation = {}): Promise<string> {
    if (!this.#inStep) await this.#catchUp();
    this.#inStep = false;
    const reply = await this.#exchange(command, expectation);
    this.#inStep = true;
    return reply;
  }

  /**
   * A late reply to the same command would pass for the next one's. So a word that was never sent before goes between,
   * and all is dropped until the shell has echoed or refused it. A NanoVNA-F's refusal does not name the word.
   */
  async #catchUp(): Promise<void> {
    const word = `sync${++this.#catchUps}x`;
    const answered = new RegExp(`(${word}${this.#hasEchoed ? "" : "|not recogni[sz]ed"})[^]*${PROMPT}`, "i");
    await this.#stream.write(`${word}\r`, { timeoutMs: REPLY_MS });
    await withDeadline(this.#clock, REPLY_MS, async (leftMs) => {
      for (let heard = ""; !answered.test(heard);) {
        if (leftMs() === 0) throw badReply(this.name, "it does not stop sending");
        heard = heard.slice(-BYTES_KEPT_OF_REFUSAL) + (await this.#read(leftMs()));
      }
    });
  }

  async #exchange(command: string, { workMs = 0, binary }: Expectation): Promise<string> {
    this.#stream.takeUnread();
    // CR alone: a NanoVNA-F takes LF as a second command.
    await this.#stream.write(`${command}\r`, { timeoutMs: REPLY_MS });
    const reply = await withDeadline(this.#clock, workMs + REPLY_MS, async (leftMs) => {
      const start =
        this.#unechoedReplies >= MISSED_ECHOES_TO_BE_SURE ? "" : await this.#readPastEcho(command, leftMs);
      return start === undefined ? undefined : this.#readToPrompt(start, binary, leftMs);
    });
    if (reply !== undefined) return reply;
    this.#unechoedReplies++;
    return this.#exchange(command, { workMs, binary });
  }

  async #read(timeoutMs: number): Promise<string> {
    return (await this.#stream.read({ timeoutMs })).toString("latin1");
  }

  /** Returns what has followed the echo, or undefined for an answer without one from a shell that has never echoed. */
  async #readPastEcho(command: string, untilDueMs: () => number): Promise<string | undefined> {
    const echo = new RegExp(`${command.replace(/\W/g, "\\$&")}\r*\n`);
    let heard = "";
    while (!echo.test(heard)) {
      if (untilDueMs() === 0) throw badReply(this.name, `it does not echo "${command}"`);
      const seemsAnswered =
        !this.#hasEchoed && heard.endsWith(PROMPT) && /\w/.test(heard.replaceAll(PROMPT, ""));
      try {
        heard =
          heard.slice(-BYTES_KEPT_BEFORE_ECHO) + (await this.#read(seemsAnswered ? ECHO_MS : untilDueMs()));
      } catch (error) {
        if (seemsAnswered && codeOf(error) === "timeout") return undefined;
        throw error;
      }
    }
    this.#hasEchoed = true;
    const found = echo.exec(heard)!;
    return heard.slice(found.index + found[0].length);
  }

  async #readToPrompt(
    start: string,
    binary: Expectation["binary"],
    untilDueMs: () => number,
  ): Promise<string> {
    let reply = start;
    for (;;) {
      const end = reply.indexOf(PROMPT, binary && reply.startsWith(binary.header) ? binary.length : 0);
      if (end >= 0) return reply.slice(0, end);
      if (reply.length > MOST_REPLY_BYTES) throw badReply(this.name, "it does not stop sending");
      reply += await this.#read(/\S/.test(reply) ? REPLY_MS : untilDueMs());
    }
  }
}

/** Each firmware has its own reply to a command that it does not know. */
export function isUnknownCommand(reply: string | string[]): boolean {
  return /^\W*\w+ ?\?\s*$|not recogni[sz]ed/i.test([reply].flat().join(" "));
}
