// The plan's pictures, which the dashboard and plan.html both show. Nothing here may import Node.
import { showInductance, showPercent, showSi } from "../../../core/display.js";
import { roughly } from "../../../models/checks.js";
import type { Point } from "../../../models/wire-frame/frame.js";
import type { Chart, Medium } from "../../../ui/chart/chart.js";
import { type Content, type Markup, svg } from "../../../ui/report/html.js";
import { showLength } from "../forms/rows.js";
import type { Plan } from "./plan.js";
import type { Curve } from "./what-if.js";
import { lossParts } from "./wording.js";

const WIDTH = 360;
const VIEW = { height: 230, marginPx: 22 };
const PERSON_M = 1.8;

const px = (value: number): number => Math.round(value * 10) / 10;

function picture(title: string, height: number, { colour }: Medium, body: Content): Markup {
  return svg`<svg xmlns="http://www.w3.org/2000/svg" class="picture" role="img" aria-label="${title}" viewBox="0 0 ${WIDTH} ${height}" font-size="13" fill="${colour("ink")}" stroke-linecap="round" stroke-linejoin="round">${body}</svg>`;
}

/** The extent of the wires and radials, in metres. */
function extentOf({ antenna, ground }: Plan): Record<"x" | "y", [number, number]> {
  const reachM = ground.radials?.lengthM ?? 0;
  const along = (axis: 0 | 1): [number, number] => {
    const values = antenna.spans.flatMap(({ from, to }) => [from[axis], to[axis]]);
    return [
      Math.min(antenna.feed[axis] - reachM, ...values),
      Math.max(antenna.feed[axis] + reachM, ...values),
    ];
  };
  return { x: along(0), y: along(1) };
}

/** The antenna from the side and from above. Two plans that are to be compared name each other in `beside`. */
export function drawSite(
  plan: Plan,
  medium: Medium,
  beside: readonly Plan[] = [],
): Record<"side" | "above", Markup> {
  const { colour } = medium;
  const { spans, feed, coils, heightM } = plan.antenna;
  const { radials } = plan.ground;
  const [roomAcross, roomUp] = [WIDTH - 2 * VIEW.marginPx, VIEW.height - 2 * VIEW.marginPx];
  const scaleFor = (upM: (plan: Plan) => number): number =>
    Math.min(
      ...[plan, ...beside].flatMap((each) => {
        const { x } = extentOf(each);
        return [roomAcross / (x[1] - x[0]), roomUp / upM(each)];
      }),
    );
  const { x, y } = extentOf(plan);
  const wires = (place: (point: Point) => string): Markup =>
    svg`<path class="wires" d="${spans.map(({ from, to }) => `M${place(from)}L${place(to)}`)}" stroke="${colour("pen-0")}" stroke-width="2"/>`;
  const radialEnds = Array.from({ length: radials?.count ?? 0 }, (_, index): Point => {
    const bearing = (2 * Math.PI * index) / radials!.count;
    return [
      feed[0] + radials!.lengthM * Math.cos(bearing),
      feed[1] + radials!.lengthM * Math.sin(bearing),
      0,
    ];
  });
  const radialLines = (place: (point: Point) => string, width: number): Markup =>
    svg`<path d="${radialEnds.map((end) => `M${place([feed[0], feed[1], 0])}L${place(end)}`)}" stroke="${colour("pen-2")}" stroke-width="${width}"/>`;
  const caption = (text: string): Markup => svg`<text x="4" y="13" fill="${colour("muted")}">${text}</text>`;

  const sideScale = scaleFor(({ antenna }) => antenna.heightM);
  const groundY = VIEW.height - VIEW.marginPx;
  const acrossAt = (scale: number, atM: number): number => px(WIDTH / 2 + scale * (atM - (x[0] + x[1]) / 2));
  const fromSide = ([atM, , z]: Point): string =>
    `${acrossAt(sideScale, atM)} ${px(groundY - sideScale * z)}`;
  const feedX = acrossAt(sideScale, feed[0]);
  const isLabelLeft = feedX > WIDTH - 130;
  const personPx = sideScale * PERSON_M;
  const { counterpoiseVoltageV } = plan;
  const groundNote =
    counterpoiseVoltageV === null
      ? "Keep the coax off this earth"
      : `The counterpoise is live: ${showSi(counterpoiseVoltageV, "V", 2)}`;
  const side = svg`${caption("From the side")}
<path d="M0 ${groundY}h${WIDTH}v${VIEW.marginPx}H0z" fill="${colour("grid")}"/>${radialLines(fromSide, 2.5)}${wires(fromSide)}
${coils.map((coil) => svg`<path d="M${fromSide(coil)}m-4-9h8v9h-8z" fill="${colour("pen-1")}"/>`)}
<g transform="translate(${feedX - 14 - px(personPx / 2)} ${groundY}) scale(${roughly(personPx / 18)})" stroke="${colour("muted")}" fill="none"><circle cy="-16" r="2"/><path d="M0-14v7l-2.5 7M0-7l2.5 7M-3-8l3-5l3 5"/></g>
<text x="${feedX + (isLabelLeft ? -8 : 8)}" y="${px(groundY - 0.3 * sideScale * heightM - 4)}" text-anchor="${isLabelLeft ? "end" : "start"}" stroke="${colour("card")}" stroke-width="3" paint-order="stroke">${showLength(heightM)}</text>
<text x="${WIDTH - 4}" y="${VIEW.height - 6}" text-anchor="end" font-weight="700">${groundNote}</text>
${scaleBar(sideScale, medium)}`;

  const aboveScale = scaleFor((each) => extentOf(each).y[1] - extentOf(each).y[0] || each.antenna.heightM);
  const fromAbove = ([atM, northM]: Point): string =>
    `${acrossAt(aboveScale, atM)} ${px(VIEW.height / 2 - aboveScale * (northM - (y[0] + y[1]) / 2))}`;
  const above = svg`${caption(`From above${radials ? `, with ${radials.count} radials` : ""}`)}${radialLines(fromAbove, 0.6)}${wires(fromAbove)}
<path d="M${fromAbove(feed)}m-4-4h8v8h-8z" fill="${colour("pen-1")}"/>${scaleBar(aboveScale, medium)}`;
  return {
    side: picture("The antenna from the side, to scale", VIEW.height, medium, side),
    above: picture("The antenna from above, to scale", VIEW.height, medium, above),
  };
}

function scaleBar(pxPerM: number, { colour }: Medium): Markup {
  const decade = 10 ** Math.floor(Math.log10(90 / pxPerM));
  const lengthM = [5, 2, 1].map((times) => times * decade).find((each) => each * pxPerM <= 90)!;
  const lengthPx = px(lengthM * pxPerM);
  return svg`<g transform="translate(6 ${VIEW.height - 7})"><path d="M0-5v5h${lengthPx}v-5" fill="none" stroke="${colour("muted")}"/><text x="${lengthPx + 6}" y="1" fill="${colour("muted")}">${roughly(lengthM)} m</text></g>`;
}

const WINDING = { top: 30, widthPx: 104, heightPx: 170, labelX: 150, rowPx: 17 };

/** The coil to scale, with the rotor crosswise inside it and a line to each tap. */
export function drawWinding({ coil }: Plan, medium: Medium): Markup {
  const { colour } = medium;
  const { stator, rotor, taps, advisedTap } = coil;
  const { top, labelX, rowPx } = WINDING;
  const scale = Math.min(
    WINDING.widthPx / stator.diameterM,
    WINDING.heightPx / (stator.turns * stator.pitchM),
  );
  const [width, pitch] = [px(scale * stator.diameterM), scale * stator.pitchM];
  const left = px(8 + (WINDING.widthPx - width) / 2);
  const turnY = (turn: number): number => px(top + turn * pitch);
  const height = Math.max(turnY(stator.turns), top + rowPx * taps.length) + 26;
  const turns = Array.from(
    { length: stator.turns },
    (_, turn) => `M${left} ${turnY(turn)}L${left + width} ${turnY(turn + 1)}`,
  );
  const [rotorAcross, rotorUp] = [px(scale * rotor.turns * rotor.pitchM), px(scale * rotor.diameterM)];
  const [middleX, middleY] = [px(left + width / 2), turnY(advisedTap.turns / 2)];
  const labels = taps.toReversed().map((tap, row) => {
    const y = height - 30 - rowPx * (taps.length - 1 - row);
    const isAdvised = tap.turns === advisedTap.turns;
    return svg`<path d="M${left + width} ${turnY(tap.turns)}L${labelX - 12} ${y - 4}h8" fill="none" stroke="${colour(isAdvised ? "ink" : "edge")}"/>
<g font-weight="${isAdvised ? 700 : 400}"><text x="${labelX}" y="${y}">${tap.turns}</text><text x="${labelX + 34}" y="${y}">${showInductance(tap.minInductanceH)} to ${showInductance(tap.maxInductanceH)}</text></g>`;
  });
  const body = svg`<text x="${left + 6}" y="14" fill="${colour("muted")}">to the antenna</text><path d="M${left} ${top}V6" stroke="${colour("pen-0")}" stroke-width="2"/>
<path d="${turns}" stroke="${colour("pen-1")}" stroke-width="${roughly(Math.min(1.5, pitch / 2))}"/>
<rect x="${px(middleX - rotorAcross / 2)}" y="${px(middleY - rotorUp / 2)}" width="${rotorAcross}" height="${rotorUp}" fill="${colour("pen-3")}" stroke="${colour("card")}"/><circle cx="${middleX}" cy="${middleY}" r="2.5" stroke="${colour("card")}"/>
<text x="${labelX}" y="${height - 30 - rowPx * taps.length}" fill="${colour("muted")}">Tap, and the rotor's range on it</text>${labels}
<text x="8" y="${height - 6}" fill="${colour("muted")}">The tap goes through the rotor to the transformer.</text>`;
  return picture("The winding and its taps, to scale", height, medium, body);
}

const BAR = { rowPx: 22, left: 64, longestPx: 120 };

export function drawLosses(plan: Plan, medium: Medium): Markup {
  const parts = lossParts(plan);
  const largest = Math.max(...parts.map(({ share }) => share));
  const bars = parts.map(({ name, share, text }, row) => {
    const lengthPx = px(Math.max(1, (BAR.longestPx * share) / largest));
    return svg`<g transform="translate(0 ${row * BAR.rowPx})"><text y="15">${name}</text><rect x="${BAR.left}" y="3" width="${lengthPx}" height="15" rx="2" fill="${medium.colour(row === 0 ? "pen-0" : "pen-past")}"/><text x="${BAR.left + lengthPx + 6}" y="15">${showPercent(share, "computed")}: ${text}</text></g>`;
  });
  const spoken = parts.map(({ name, text }) => `${name} ${text}`).join("; ");
  return picture(`Where the power goes: ${spoken}`, parts.length * BAR.rowPx, medium, bars);
}

const CURVE_TITLES = { height: "Height", top: "Top reach", radials: "Radials" };

/** One curve of this design, over the same of a kept one. */
export function efficiencyChart(curve: Curve, kept?: Curve): Chart {
  const inPercent = ([size, efficiency]: [number, number]): [number, number] => [size, 100 * efficiency];
  const isCount = curve.against === "radials";
  return {
    title: CURVE_TITLES[curve.against],
    x: { unit: isCount ? "radials" : "m", show: isCount ? (count) => String(count) : showLength },
    y: { unit: "% radiated", min: 0, show: (percent) => showPercent(percent / 100, "computed") },
    series: [
      { name: "This design", pen: 0, line: curve.points.map(inPercent), dots: [inPercent(curve.now)] },
      ...(kept
        ? [{ name: "Kept", pen: 1, line: kept.points.map(inPercent), dots: [inPercent(kept.now)] }]
        : []),
    ],
    marks: [{ x: curve.now[0], label: "yours" }],
  };
}
