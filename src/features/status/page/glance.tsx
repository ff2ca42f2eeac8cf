import type { JSX } from "preact";
import { showFrequency } from "../../../core/display.js";
import { Card } from "../../../ui/page/card.js";
import { Icon } from "../../../ui/page/icon.js";
import { useSeen } from "../../../ui/page/link/use-station.js";
import { type Answer, howMatched, mayTransmit, whatNeedsMe, whatRadiates } from "./answers.js";
import { latestMatch } from "./match.js";

/** What an operator wants to know before touching anything. */
export function Glance(): JSX.Element {
  const seen = useSeen();
  const frequencyHz = latestMatch(seen)?.frequencyHz ?? seen.state.target?.frequencyHz;
  return (
    <div class="glance">
      <AnswerCard title="May I transmit?" {...mayTransmit(seen)} isSpoken />
      <AnswerCard
        title={frequencyHz ? `SWR at ${showFrequency(frequencyHz)}` : "SWR"}
        {...howMatched(seen)}
      />
      <AnswerCard title="EIRP" {...whatRadiates(seen)} />
      <AnswerCard title="What needs me?" {...whatNeedsMe(seen)} />
    </div>
  );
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
