import { setFlagsFromString } from "node:v8";

/**
 * For a command that is about to compute once and end. V8 would spend longer on optimising a small fit than on
 * running it, so it is told to wait about fifteen times as long first. Long work is still optimised.
 * Call it after the imports: any change of flags makes Node compile its own modules afresh.
 */
export function expectShortRun(): void {
  // The threshold has another name from Node 22 on, and V8 complains of a flag that it does not know.
  const isNode20 = parseInt(process.versions.node) < 22;
  setFlagsFromString(isNode20 ? "--interrupt-budget=1000000" : "--invocation-count-for-turbofan=45000");
}
