import type { SimulatedDevice } from "./ports.js";

const LONGEST_LINE = 64;

/** Lets another program make it rain or connect a standard: an action's name a line, answered with "ok". */
export function controlPort(actions: ReadonlyMap<string, () => void>): SimulatedDevice {
  return {
    connect(send) {
      let unfinished = "";
      return {
        receive(bytes) {
          const lines = (unfinished + Buffer.from(bytes).toString("latin1")).split("\n");
          unfinished = lines.pop()!.slice(0, LONGEST_LINE);
          for (const line of lines) {
            const act = actions.get(line.trim());
            act?.();
            send(Buffer.from(act ? "ok\n" : `expected one of: ${[...actions.keys()].join(", ")}\n`));
          }
        },
        close: () => undefined,
      };
    },
  };
}
