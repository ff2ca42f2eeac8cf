import { useEffect, useRef, useState } from "preact/hooks";
import { codeOf, messageOf } from "../../../core/errors.js";
import type { OperationName, ParamsOf, ResultOf } from "../../../station/client.js";
import { LINK_LOST, station } from "./station-link.js";
import { useLinkStatus } from "./use-station.js";

export interface Answer<Result> {
  data?: Result;
  error?: string;
  /** What is shown answers an earlier question, or none. */
  loading: boolean;
}

// However often its data changes, one query takes no more than a tenth of the station's time.
const REST = { leastMs: 300, timesAsLong: 10 };

/** Asks a read-only operation: now, after a reconnection, and whenever `refresh` changes. Null params ask nothing. */
export function useQuery<Name extends OperationName>(
  name: Name,
  params: ParamsOf<Name> | null,
  refresh?: unknown,
): Answer<ResultOf<Name>> {
  const question = JSON.stringify([name, params]);
  const isLive = useLinkStatus() === "live";
  const [answer, setAnswer] = useState<{ question?: string; data?: ResultOf<Name>; error?: string }>({});
  const askAgain = useRef<(() => Promise<void>) | undefined>(undefined);

  useEffect(() => void askAgain.current?.(), [refresh]);
  useEffect(() => {
    if (params === null || !isLive) return;
    const abort = new AbortController();
    const { signal } = abort;
    let [isWanted, isAsking, isFirst] = [false, false, true];
    askAgain.current = async () => {
      isWanted = true;
      if (isAsking) return;
      for (isAsking = true; isWanted && !signal.aborted;) {
        isWanted = false;
        const startMs = performance.now();
        await station.call(name, params, { signal }).then(
          (data) => signal.aborted || setAnswer({ question, data }),
          (error) =>
            signal.aborted || codeOf(error) === LINK_LOST || setAnswer({ question, error: messageOf(error) }),
        );
        // The first answer may have waited for the station to start a thread, which says nothing of its cost.
        const restMs = Math.max(REST.leastMs, isFirst ? 0 : REST.timesAsLong * (performance.now() - startMs));
        isFirst = false;
        await new Promise((resolve) => setTimeout(resolve, restMs));
      }
      isAsking = false;
    };
    void askAgain.current();
    return () => abort.abort();
  }, [question, isLive]);

  return params === null ? { loading: false } : { ...answer, loading: answer.question !== question };
}
