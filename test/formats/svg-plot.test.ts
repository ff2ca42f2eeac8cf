import { expect, it } from "vitest";
import { html, htmlFacts, htmlReport, htmlTable } from "../../src/formats/html.js";
import { fitAxis } from "../../src/formats/svg-plot-axis.js";
import { type Series, svgFile, svgPlot } from "../../src/formats/svg-plot.js";

const draw = (...series: Series[]) =>
  svgFile([{ title: "t", x: { label: "x" }, y: { label: "y", min: 0, max: 1 }, series }]);
const line = (drawing: string) => /class="series0"[^>]*><path d="([^"]*)"/.exec(drawing)![1];

it("keeps typed text as text everywhere in a report", () => {
  const typed = `</title></svg><script>"'&\0`;
  const series = [{ name: typed, points: [[0, 0] as const] }];
  const plot = svgPlot({
    title: typed,
    x: { label: typed },
    y: { label: typed },
    series: [...series, ...series],
    marks: [{ x: 0, label: typed }],
  });
  const page = htmlReport(typed, [
    plot,
    htmlTable([typed], [[typed, typed]]),
    htmlFacts([[typed, typed]]),
    html`<p title="${typed}"></p>`,
  ]);
  expect(page).not.toMatch(/<script|\0/);
  expect(page.split("&lt;/title&gt;&lt;/svg&gt;&lt;script&gt;&quot;&#39;&amp;\uFFFD")).toHaveLength(16);
});

it("thins a long line to the pixels and keeps a one-point peak", () => {
  const path = line(
    draw({ name: "", points: Array.from({ length: 100_000 }, (_, x) => [x, x === 54_321 ? 1 : 0]) }),
  );
  expect(path.split("L").length).toBeLessThan(3000);
  expect(path.match(/ 0L/g)).toHaveLength(1);
});

it("breaks a line at NaN and at a long step", () => {
  const points = [0, 1, 2, 3, 4, 20, 21].map((x) => [x, x === 2 ? NaN : 0.5] as const);
  expect(line(draw({ name: "", points, gapX: 5 })).match(/M/g)).toHaveLength(3);
});

it("tells series apart without colour", () => {
  const drawing = draw(
    ...["a", "b", "c"].map((name): Series => ({
      name,
      points: [
        [0, 0],
        [1, 1],
      ],
    })),
  );
  expect(new Set(drawing.match(/stroke-dasharray="[^"]*"/g)).size).toBe(3);
});

it.each([
  [[]],
  [[[5, 5]]],
  [[[0, NaN]]],
  [
    [
      [1, 0],
      [1, Infinity],
    ],
  ],
])("draws %j with no NaN", (points) => {
  for (const scale of ["linear", "log", "time"] as const) {
    const axis = { label: "", scale };
    expect(
      svgFile([{ title: "", x: axis, y: axis, series: [{ name: "", points: points as [] }] }]),
    ).not.toMatch(/NaN|Infinity/);
  }
});

it.each([
  ["linear", [-0.12, 0.31], "−0.1 −0.05 0 0.05 0.1 0.15 0.2 0.25 0.3"],
  ["log", [1, 50], "1 2 5 10 20 50"],
  [
    "time",
    [Date.parse("2026-03-01T17:00Z"), Date.parse("2026-03-02T07:00Z")],
    "18:00 20:00 22:00 2026-03-02 02:00 04:00 06:00",
  ],
  [
    "time",
    [Date.parse("2026-02-10"), Date.parse("2027-02-10")],
    "2026-03 2026-05 2026-07 2026-09 2026-11 2027-01",
  ],
] as const)("puts round ticks on a %s axis", (scale, values, texts) => {
  expect(
    fitAxis({ label: "", scale }, values, 0)
      .ticks.map(({ text }) => text)
      .join(" "),
  ).toBe(texts);
});
