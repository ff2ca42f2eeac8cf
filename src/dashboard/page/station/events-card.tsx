import type { JSX } from "preact";
import { station } from "../link/station-link.js";
import { useTopic } from "../link/use-station.js";
import { Card, Empty } from "../ui/card.js";
import { Icon } from "../ui/icon.js";
import { showWhen } from "../ui/words.js";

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
