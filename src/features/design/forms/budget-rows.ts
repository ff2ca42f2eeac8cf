import { showOhms, showPercent, showSi } from "../../../core/display.js";
import { describeLimit, roundedDown } from "../../../models/limits.js";
import type { BudgetFigures, LossBudget } from "../loss-budget.js";
import { type Row, rows, showEfficiency, showLimit, showVoltage } from "./rows.js";

const FROM_THE_MODEL: (keyof BudgetFigures)[] = ["radiationOhms", "wireOhms"];

export function lossBudgetRows(budget: LossBudget): Row[] {
  const { totalOhms, improvement, resistanceBasis, maxCurrentA, maxPowerW } = budget;
  const isGuess = resistanceBasis === "modelled";
  const marked = (key: keyof BudgetFigures, text: string): string =>
    `${text}, ${isGuess && !FROM_THE_MODEL.includes(key) ? "a guess" : budget.basis[key]}`;
  const part = (key: keyof BudgetFigures, note = ""): string =>
    marked(
      key,
      `${showOhms(budget[key], "computed")} (${showPercent(budget[key] / totalOhms, "computed")})${note}`,
    );
  return rows({
    "Whole resistance":
      marked("totalOhms", showOhms(totalOhms, "computed")) +
      (resistanceBasis === "declared" ? " by the declared transformer ratio" : ""),
    Radiation: part("radiationOhms"),
    Coil: part("coilOhms", ` at Q ${Math.round(budget.coilQ)}`),
    Wire: part("wireOhms"),
    "Ground and the rest": part("groundOhms"),
    Efficiency: marked("efficiency", showEfficiency(budget.efficiency)),
    EIRP: marked("eirpW", `${showSi(budget.eirpW, "W")} from ${showSi(budget.powerW, "W")}`),
    Limit:
      isGuess && maxPowerW !== null
        ? `${describeLimit(budget)}; at a guess ${Number(maxPowerW.toPrecision(2))} W from the transmitter`
        : showLimit(budget),
    "Current at the limit":
      maxCurrentA !== null && `${roundedDown(maxCurrentA)} A RMS at the base, whatever the losses, estimated`,
    "Antenna current": marked("currentA", showSi(budget.currentA, "A")),
    "Base voltage": marked("baseVoltageV", showVoltage(budget.baseVoltageV)),
    "Best improvement": `${improvement.advice}: ${isGuess ? "at a guess" : "about"} +${improvement.gainDb.toFixed(1)} dB`,
  });
}
