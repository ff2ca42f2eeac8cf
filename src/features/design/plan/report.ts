// plan.html: one sheet to take to the workshop.
import { PAPER, PAPER_DARK_STYLE } from "../../../ui/chart/svg-file.js";
import { Markup, html, htmlFacts, htmlReport } from "../../../ui/report/html.js";
import type { Row } from "../forms/rows.js";
import { drawLosses, drawSite, drawWinding } from "./drawings.js";
import type { Plan } from "./plan.js";
import type { Gain } from "./what-if.js";
import { buildRows, cuttingList, headlines, powerRows, showGain, titleOf, unbroken } from "./wording.js";

const STYLE = new Markup(`<style>
body { font-size: 14px; max-width: 62rem; }
h1 { font-size: 1.7em; margin-bottom: .5em; }
h2 { font-size: 1.15em; margin: .9em 0 .3em; border-bottom: 1px solid var(--rule); }
dl, ol, p { margin: .3em 0; }
dl { gap: .15em .8em; }
ol { padding-left: 1.4em; }
.note, footer { font-size: .9em; }
.headlines { display: flex; flex-wrap: wrap; justify-content: space-between; gap: .5em 2em; margin-bottom: .6em; color: var(--faint); }
.headlines strong { display: block; font-size: 1.6em; line-height: 1.15; color: var(--ink); }
.pair { display: grid; gap: 0 2.2em; }
.picture { display: block; width: 100%; max-width: 28em; margin: .3em auto; }
.warning { border-left: 3px solid #c8500a; padding-left: .6em; }
@media print, (min-width: 44rem) { .pair { grid-template-columns: 1fr 1fr; } }
@page { margin: 10mm 12mm; }
@media print { body { font-size: 8pt; line-height: 1.28; max-width: none; } footer { margin-top: .4em; } }
</style>`);

const facts = (rows: readonly Row[]): Markup =>
  htmlFacts(rows.map(({ label, text }) => [label, unbroken(text)]));

export function planReport(plan: Plan & { gains: Gain[] }): string {
  const { side, above } = drawSite(plan, PAPER);
  const body = html`${STYLE}${PAPER_DARK_STYLE}
    <div class="headlines">
      ${headlines(plan).map(([name, value, remark]) => html`<div>${name}<strong>${value}</strong>${remark}</div>`)}
    </div>
    ${plan.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
    <div class="pair">${side}${above}</div>
    <div class="pair">
      <div>
        <h2>The winding</h2>
        ${drawWinding(plan, PAPER)}
        <h2>What to build</h2>
        ${facts(buildRows(plan))}
        <h2>The changes that would gain most</h2>
        <ol>
          ${plan.gains.map(({ advice, gainDb }) => html`<li><strong>${showGain(gainDb)}</strong> ${unbroken(advice)}</li>`)}
        </ol>
      </div>
      <div>
        <h2>Cutting list</h2>
        ${facts(cuttingList(plan))}
        <h2>Where the power goes</h2>
        ${drawLosses(plan, PAPER)}
        <h2>Power, voltage and heat</h2>
        ${facts(powerRows(plan))}
      </div>
    </div>
    <p class="note">
      Every figure is modelled, ${plan.antenna.method === "formulas" ? "by formula" : "with nec2c"}, for even
      soil and no trees or buildings. A real site has more capacitance and more loss, so expect a tap with
      fewer turns on the coil and more on the transformer. Leave unused turns open, keep the coil dry and a
      diameter from walls, and fence off the coil and the downlead.
    </p>`;
  return htmlReport(titleOf(plan), body);
}
