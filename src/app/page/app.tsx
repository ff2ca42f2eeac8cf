import type { ComponentChildren, JSX } from "preact";
import { Empty } from "../../ui/page/card.js";
import { Icon } from "../../ui/page/icon.js";
import { useLinkStatus, useTopic } from "../../ui/page/link/use-station.js";
import { LastCheckMs } from "../../ui/page/tab.js";
import { ThemeButton } from "../../ui/page/theme.js";
import { Activity } from "./activity.js";
import { LinkBanner, Notices } from "./banners.js";
import { DroppedSweep } from "./dropped-sweep.js";
import { Fence } from "./fence.js";
import { Navigation, useTab } from "./navigation.js";
import { SimulatorBar } from "./simulator-bar.js";
import { Stop } from "./stop.js";

/** Apart from `App`, so that a check draws again only what asks for it. */
function WithLastCheck({ children }: { children: ComponentChildren }): JSX.Element {
  return <LastCheckMs.Provider value={useTopic("antenna")?.timeMs}>{children}</LastCheckMs.Provider>;
}

export function App(): JSX.Element {
  const tab = useTab();
  const isLost = useLinkStatus() === "lost";
  const hasState = useTopic("setup") !== undefined;
  return (
    <>
      <header class="top">
        <div class="bar">
          <span class="brand">
            <Icon name="dip" />
            <span>variobench</span>
          </span>
          <Navigation current={tab} />
          <Activity />
          <ThemeButton />
          <Stop />
        </div>
        <LinkBanner />
      </header>
      <main class={isLost ? "stale" : ""}>
        <h1 class="unseen">{tab.title}</h1>
        <SimulatorBar actions={tab.simulation} />
        <Fence key={`${tab.hash} summary`}>{hasState && tab.Summary && <tab.Summary />}</Fence>
        <Notices />
        <Fence>
          <DroppedSweep />
        </Fence>
        <WithLastCheck>
          <Fence key={tab.hash}>{hasState ? <tab.Content /> : <Empty>Waiting for the station.</Empty>}</Fence>
        </WithLastCheck>
      </main>
    </>
  );
}
