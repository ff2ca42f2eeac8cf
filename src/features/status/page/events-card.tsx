import type { JSX } from "preact";
import { Card, Empty } from "../../../ui/page/card.js";
import { Icon } from "../../../ui/page/icon.js";
import { station } from "../../../ui/page/link/station-link.js";
import { useTopic } from "../../../ui/page/link/use-station.js";
import { showWhen } from "../../../ui/page/words.js";

export function EventsCard(): JSX.Element {
  const events = useTopic("events") ?? [];
  return (
    <Card title="Latest events" class="events">
      {events.length === 0 ? (
        <Empty>Nothing has happened that needs telling.</Empty>
      ) : (
        <ol tabIndex={0}>
          {events.map(({ timeMs, level, message }) => (
            <li class={level}>
              <Icon name={level} />
              <span>
                <span class="unseen">{level}: </span>
                {message}
              </span>
              <span class="muted">{showWhen(timeMs, station.nowMs)}</span>
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
