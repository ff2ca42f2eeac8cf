import type { JSX } from "preact";
import { useCallback, useContext, useState } from "preact/hooks";
import type { Range } from "../../../ui/chart/chart.js";
import { Button, Gate } from "../../../ui/page/button.js";
import { Card, Empty } from "../../../ui/page/card.js";
import { Segments, named } from "../../../ui/page/choices.js";
import { station } from "../../../ui/page/link/station-link.js";
import { useQuery } from "../../../ui/page/link/use-query.js";
import { Messages, toned } from "../../../ui/page/note.js";
import { LastCheckMs } from "../../../ui/page/tab.js";
import { useRemembered } from "../../../ui/page/use-remembered.js";
import { WeatherEffectsCard } from "../../../ui/page/weather-effects.js";
import { showMoment } from "../../../ui/page/words.js";
import { HistoryCharts } from "./history-charts.js";
import { MarksCard } from "./marks-card.js";

const DAY_S = 86_400;
const WHOLE_LOGBOOK = 0;
const SHORTEST_ZOOM_S = 60;
const SPANS = [
  [3600, "Hour"],
  [DAY_S, "Day"],
  [7 * DAY_S, "Week"],
  [30 * DAY_S, "Month"],
  [365 * DAY_S, "Year"],
  [WHOLE_LOGBOOK, "All"],
] as const;

export function SeasonsView(): JSX.Element {
  const [spanS, setSpanS] = useRemembered<number>("seasons span", 365 * DAY_S);
  // The stretch chosen by zooming or panning. Without one, the charts end now and follow new checks.
  const [past, setPast] = useState<{ toMs: number; durationS: number }>();
  const [profile, setProfile] = useState<string>();
  const latestMs = useContext(LastCheckMs);
  const stretch = { profile, ...(past ?? { durationS: spanS || undefined }) };
  const { data, error, loading } = useQuery("history", stretch, past ?? latestMs);
  const hasWeather = Boolean(data?.importedWeather.length);
  const weather = useQuery("history.weather", hasWeather ? stretch : null);

  const zoom = useCallback(
    ([fromMs, toMs]: Range) =>
      setPast({ toMs, durationS: Math.max(SHORTEST_ZOOM_S, (toMs - fromMs) / 1000) }),
    [],
  );
  const choose = (chosenS: number): void => {
    setSpanS(chosenS);
    setPast(undefined);
  };
  // Moves by half the span. A view that ends within a quarter of a span of now follows new checks again.
  const pan = (direction: number): void => {
    const durationS = past?.durationS ?? spanS;
    const toMs = Math.min(station.nowMs, (past?.toMs ?? station.nowMs) + direction * durationS * 500);
    const isAtNow = station.nowMs - toMs < durationS * 250;
    setPast(isAtNow && durationS === spanS ? undefined : { toMs: Math.max(0, toMs), durationS });
  };
  const isEmpty = data && data.checks.length + data.weather.length + data.importedWeather.length === 0;
  return (
    <div class="stack" aria-busy={loading}>
      <Gate>
        <div class="toolbar">
          <Segments label="Time span" options={SPANS} value={past?.durationS ?? spanS} onChange={choose} />
          {(past || spanS !== WHOLE_LOGBOOK) && (
            <div class="buttons">
              <Button onClick={() => pan(-1)}>‹ Earlier</Button>
              {past && <Button onClick={() => pan(1)}>Later ›</Button>}
              {past && <Button onClick={() => setPast(undefined)}>Back to now</Button>}
            </div>
          )}
          {data && data.profiles.length > 1 && (
            <Segments
              label="Profile"
              options={named(data.profiles)}
              value={data.profile}
              onChange={setProfile}
            />
          )}
          <span class="muted">{data && `${showMoment(data.fromMs)} to ${showMoment(data.toMs)}`}</span>
        </div>
      </Gate>
      <Messages messages={toned("fault", [error, weather.error])} />
      {isEmpty && (
        <Card title="History">
          <Empty>
            {data.firstMs === null
              ? "Nothing is logged yet. Each measurement and tune adds a point, and auto-retune adds one at every check."
              : "Nothing was logged in this time. Choose a longer span."}
          </Empty>
        </Card>
      )}
      {data && !isEmpty && <HistoryCharts history={data} onZoom={zoom} />}
      {weather.data?.effects && (
        <WeatherEffectsCard title="Against the weather" effects={weather.data.effects} />
      )}
      {data && data.tunes.length + data.faults.length > 0 && <MarksCard history={data} onZoom={zoom} />}
    </div>
  );
}
