import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { InputError, hasCode, messageOf } from "../../../core/errors.js";
import type { OperationName, ParamsOf, ResultOf } from "../../../station/client.js";
import type { Message } from "../note.js";
import { presentFacts } from "./moment.js";
import { station } from "./station-link.js";

export interface Action {
  /**
   * Resolves with undefined on a failure, which is then among the messages. It does so too, and sends nothing,
   * while the same request is still unanswered. Aborting `signal` cancels the request, with no message.
   */
  run: <Name extends OperationName>(
    name: Name,
    params: ParamsOf<Name>,
    signal?: AbortSignal,
  ) => Promise<ResultOf<Name> | undefined>;
  say: (message: Message) => void;
  busy: boolean;
  /** From the latest run, each until its moment has passed. */
  messages: Message[];
}

interface Said {
  message: Message;
  /** What held when it was said, or when its run ended. Absent until then. */
  facts?: string[];
}

/** Each of these requests is meant, however like the last. */
const REPEATABLE: OperationName[] = ["jog"];
/** Long enough to read of an interruption that is already over. */
const INTERRUPTION_SHOWN_MS = 5000;

/** What a card's controls ask of the station, and what came of it. */
export function useAction(): Action {
  const unanswered = useRef<string[]>([]).current;
  const [said, setSaid] = useState<Said[]>([]);
  const drop = (hasPassed: (one: Said) => unknown): void =>
    setSaid((all) => (all.some(hasPassed) ? all.filter((one) => !hasPassed(one)) : all));
  useLayoutEffect(
    () =>
      station.changed.add(() => {
        const now = presentFacts();
        drop(({ facts }) => facts?.some((fact) => !now.includes(fact)));
      }),
    [],
  );

  const add = (message: Message, facts?: string[]): void =>
    setSaid((all) => [...all.filter((one) => one.message.text !== message.text), { message, facts }]);
  const warn = (text: string): void => {
    if (!Object.values(station.state.notices ?? {}).includes(text)) add({ tone: "warning", text });
  };
  const fail = (error: unknown): void => {
    const isStopped = hasCode(error, "stopped");
    const wasKeyed = hasCode(error, "transmitting", "relay-dropped") && !station.state.interlock?.reason;
    const tone = isStopped ? "info" : "fault";
    const message: Message = { tone, text: messageOf(error), isMistake: error instanceof InputError };
    add(message);
    if (isStopped || wasKeyed)
      setTimeout(() => drop((one) => one.message === message), INTERRUPTION_SHOWN_MS);
  };

  const run: Action["run"] = async (name, params, signal) => {
    const request = JSON.stringify([name, params]);
    if (unanswered.includes(request) && !REPEATABLE.includes(name)) return undefined;
    unanswered.push(request);
    setSaid([]);
    try {
      return await station.call(name, params, { warn, signal });
    } catch (error) {
      if (!(signal?.aborted && hasCode(error, "stopped"))) fail(error);
      return undefined;
    } finally {
      unanswered.splice(unanswered.indexOf(request), 1);
      const facts = presentFacts();
      setSaid((all) => all.map((one) => ({ ...one, facts: one.facts ?? facts })));
    }
  };
  return {
    run,
    say: (message) => add(message, presentFacts()),
    busy: unanswered.length > 0,
    messages: said.map(({ message }) => message),
  };
}
