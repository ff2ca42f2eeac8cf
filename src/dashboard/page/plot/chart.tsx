import type { JSX } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";
import { clamp } from "../../../core/numbers.js";
import { Theme } from "../frame/theme.js";
import { draw } from "./draw.js";
import { Readout } from "./readout.js";
import { type ChartSpec, type Range, nearestIndex } from "./spec.js";

/** A value of x, shared by the charts that have the same axis. */
export type Cursor = readonly [x: number | undefined, move: (x: number | undefined) => void];

export function useCursor(): Cursor {
  return useState<number>();
}

interface ChartProps {
  title: string;
  /** A new object redraws the chart, so keep it with `useMemo`. */
  spec: ChartSpec;
  cursor: Cursor;
  /** Where to read the traces while nobody points. */
  restingX?: number;
  onZoom?: (range: Range) => void;
}

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

/** A plot whose cursor follows a mouse, a finger or the arrow keys. */
export function Chart({
  title,
  spec,
  cursor: [cursorX, moveCursor],
  restingX,
  onZoom,
}: ChartProps): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const [size, setSize] = useState("");
  const theme = useContext(Theme);

  useLayoutEffect(() => {
    const element = host.current!;
    const observer = new ResizeObserver(() => setSize(`${element.clientWidth} ${element.clientHeight}`));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (!size) return;
    const drawn = (plot.current = draw(host.current!, spec, onZoom));
    return () => drawn.destroy();
  }, [spec, size, theme]);

  const stops = (): number[] => {
    const [from, to] = spec.x.range ?? [-Infinity, Infinity];
    return Array.from(plot.current?.data[0] ?? []).filter((x) => x >= from && x <= to);
  };
  const point = ({ clientX }: PointerEvent): void => {
    if (!plot.current) return;
    const xs = stops();
    moveCursor(
      xs[
        nearestIndex(xs, plot.current.posToVal(clientX - plot.current.over.getBoundingClientRect().left, "x"))
      ],
    );
  };
  const step = (event: KeyboardEvent): void => {
    const steps = STEPS[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    const xs = stops();
    const index = nearestIndex(xs, cursorX ?? restingX ?? Infinity) + steps * (event.shiftKey ? 10 : 1);
    moveCursor(xs[clamp(index, 0, xs.length - 1)]);
  };

  return (
    <figure class="chart">
      <Readout spec={spec} title={title} x={cursorX ?? restingX} />
      <div
        class="plot reading"
        tabIndex={0}
        role="img"
        aria-label={`${title}: chart. The arrow keys move its cursor.`}
        onPointerDown={point}
        onPointerMove={point}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && moveCursor(undefined)}
        onKeyDown={step}
        onBlur={() => moveCursor(undefined)}
      >
        <div ref={host} />
        {plot.current && cursorX !== undefined && <CursorLine plot={plot.current} x={cursorX} />}
      </div>
      {spec.x.unit && <span class="axis-unit">{spec.x.unit}</span>}
    </figure>
  );
}

function CursorLine({ plot, x }: { plot: uPlot; x: number }): JSX.Element | null {
  const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = plot.over;
  const along = plot.valToPos(x, "x");
  if (!(along >= 0 && along <= offsetWidth + 1)) return null;
  const style = { left: `${offsetLeft + along}px`, top: `${offsetTop}px`, height: `${offsetHeight}px` };
  return <span class="cursor" style={style} />;
}
