import type { JSX } from "preact";
import { showFrequency } from "../../../core/display.js";
import { Card } from "../../../ui/page/card.js";
import { Icon } from "../../../ui/page/icon.js";
import { useSeen } from "../../../ui/page/link/use-station.js";
import { counted, showAge } from "../../../ui/page/words.js";
import type { Answer, Status } from "../answers.js";

const NO_LINK: Answer = { tone: "stale", headline: "Not known", reason: "No link to the station." };

/** What an operator wants to know before touching anything. The station works it out; without it nothing is known. */
export function Glance(): JSX.Element {
  const { state, isLive, nowMs } = useSeen();
  const { frequencyHz, match, eirp } = state.status ?? {};
  const status = isLive ? state.status : undefined;
  const lastKnown = (answer: Answer | undefined): Answer => ({
    ...NO_LINK,
    headline: answer?.headline ?? "–",
    reason: `Out of date. ${NO_LINK.reason}`,
  });
  return (
    <div class="glance">
      <AnswerCard title="May I transmit?" {...(status?.mayTransmit ?? NO_LINK)} isSpoken />
      <AnswerCard
        title={frequencyHz ? `SWR at ${showFrequency(frequencyHz)}` : "SWR"}
        {...(status ? withAge(status, nowMs) : lastKnown(match))}
      />
      <AnswerCard title="EIRP" {...(status?.eirp ?? lastKnown(eirp))} />
      <AnswerCard title="What needs me?" {...(status ? summaryOf(status) : NO_LINK)} />
    </div>
  );
}

function withAge({ match, measuredAtMs }: Status, nowMs: number): Answer {
  if (measuredAtMs === null || match.tone === "stale") return match;
  return { ...match, reason: match.reason.replace(/\.$/, `, ${showAge(nowMs - measuredAtMs)}.`) };
}

function summaryOf({ needs }: Status): Answer {
  const [worst] = needs;
  if (!worst) return { tone: "good", headline: "Nothing", reason: "No faults and no warnings." };
  return { tone: worst.level, headline: counted(needs.length, "thing"), reason: "Listed below." };
}

/** With `isSpoken`, a screen reader says each new headline. */
function AnswerCard(props: Answer & { title: string; isSpoken?: boolean }): JSX.Element {
  const { title, tone, headline, reason, isSpoken } = props;
  return (
    <Card title={title} class={`answer ${tone}`}>
      <p class="reading" role={isSpoken ? "status" : undefined}>
        <Icon name={tone} />
        <strong>{headline}</strong>
      </p>
      <p>{reason}</p>
    </Card>
  );
}
