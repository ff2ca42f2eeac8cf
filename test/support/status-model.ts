// Random sequences of what an owner, the weather and the faults can do to a served station, on the real drivers and
// firmware. After each step the station's answers are held to the circuit and the pins.
import fc from "fast-check";
import { expect } from "vitest";
import { bandOf } from "../../src/rf/bands.js";
import { DRIVES, type WholeStation, wholeStation } from "./whole-station.js";

const HOME_HZ = 475_700;
/** Long enough for a silent board or a rotor's own control box to be noticed. */
const SETTLE_S = 6;

/** What the test knows, without asking the station. */
interface Model {
  drive: keyof typeof DRIVES;
  hasTaps: boolean;
  hasHead: boolean;
  unplugged: Set<string>;
  /** Each weather, from when it began. */
  weathers: { fromMs: number; capacitance: number; groundLoss: number }[];
  /** When a measurement that the test asked for last succeeded. */
  measuredAtMs: number;
  hasTuneFailed: boolean;
  yeses: number;
}

type Act = (rig: WholeStation, model: Model) => unknown;

const portOf = (device: string) => (device === "rotor" ? "tcp://rotor:4533" : device);
/** A refusal is one of the things that can happen. */
const ask = ({ station }: WholeStation, operation: string, params = {}, call = {}) =>
  station.call(operation as never, params as never, call).catch((error) => {
    if (typeof error.code !== "string") throw error;
  }) as Promise<Record<string, never> | undefined>;

function judge(rig: WholeStation, model: Model, isSettled = true) {
  const { mayTransmit, needs, measuredAtMs, frequencyHz } = rig.station.state.get("status")!;
  if (mayTransmit.answer === "yes") {
    model.yeses++;
    const sinceMs = Math.max(model.measuredAtMs, measuredAtMs!);
    const [now, then] = [{ ...rig.weather }, model.weathers.findLast(({ fromMs }) => fromMs <= sinceMs)!];
    const swrs = [then, now].map(({ capacitance, groundLoss }) => {
      Object.assign(rig.weather, { capacitance, groundLoss });
      return rig.circuit.swr(frequencyHz!);
    });
    expect(Math.min(...swrs), "the SWR under Yes").toBeLessThanOrEqual(1.5);
    const { contactsOnVna, inhibit } = rig.pins;
    const isInBand = bandOf(frequencyHz!) !== undefined;
    expect({ contactsOnVna, inhibit, isInBand }).toEqual({
      contactsOnVna: false,
      inhibit: false,
      isInBand: true,
    });
  }
  if (needs.length === 0 && isSettled) {
    const isHeld = rig.pins.inhibit && !rig.station.state.get("job");
    const faults = { unplugged: [...model.unplugged], isHeld, hasTuneFailed: model.hasTuneFailed };
    expect(faults, "under Nothing").toEqual({ unplugged: [], isHeld: false, hasTuneFailed: false });
  }
}

function step(
  name: string,
  act: Act,
  applies: (model: Model) => boolean = () => true,
): fc.AsyncCommand<Model, WholeStation> {
  return {
    toString: () => name,
    check: applies,
    async run(model, rig) {
      await act(rig, model);
      await rig.pass(SETTLE_S);
      judge(rig, model);
    },
  };
}

const measuring =
  (operation: string, params = {}): Act =>
  async (rig, model) => {
    const startMs = rig.world.clock.nowMs();
    const result = await ask(rig, operation, params);
    // A sweep with no resonance in it may be passed over only if it brings no bad news, which is judged all the same.
    if (result && (result.sweeps ?? 1) !== 0) model.measuredAtMs = startMs;
  };

function watchTunes({ station }: WholeStation, model: Model) {
  station.state.changed.add(({ topic, data }) => {
    if (topic === "lastTune" && data.outcome !== "blocked") model.hasTuneFailed = data.outcome === "fault";
  });
}

async function restart(rig: WholeStation, model: Model, isKill: boolean) {
  const before = rig.station.state.get("target");
  await (isKill ? rig.kill() : rig.station.close());
  await rig.pass(3);
  watchTunes(Object.assign(rig, { station: rig.start() }), model);
  await rig.station.serve();
  expect(rig.station.state.get("target"), "the target after a restart").toEqual(before);
}

const CUTS: Record<string, Act> = {
  Stop: (rig) => ask(rig, "stop"),
  keying: (rig) => rig.transmit(0.3),
  "a reset": ({ pins }) => pins.reset(),
  "a kill": (rig, model) => restart(rig, model, true),
};

function freeze({ world, pins }: WholeStation, { drive }: Model, isFrozen: boolean) {
  if (drive === "stepper") pins.slipShare = Number(isFrozen);
  else if (drive === "two-way") world.actions.get(isFrozen ? "ice" : "thaw")!();
  else world.rotor!.speedDegPerS = isFrozen ? 0 : 7;
}

function setWeather(rig: WholeStation, model: Model, change: object) {
  model.weathers.push({ ...Object.assign(rig.weather, change), fromMs: rig.world.clock.nowMs() });
}

async function aim(rig: WholeStation, params: object) {
  const { frequencyHz } = (await ask(rig, "target.set", params))!;
  const { transmitter } = rig.world;
  transmitter.dialHz = frequencyHz - transmitter.offsetHz;
}

const one = (name: string, act: Act, applies?: (model: Model) => boolean) =>
  fc.constant(step(name, act, applies));
const oneOf = <T>(
  name: string,
  values: T[],
  act: (value: T) => Act,
  applies?: (model: Model, value: T) => boolean,
) =>
  fc
    .constantFrom(...values)
    .map((value) => step(`${name} ${value}`, act(value), applies && ((model) => applies(model, value))));

const tune = one("tune", (rig) => ask(rig, "tune"));
const STEPS = [
  tune,
  tune,
  one("measure", measuring("check")),
  one("sweep", measuring("sweep")),
  one("field sweep", (rig, model) =>
    ask(rig, "field.open", { record: "site", frequencyHz: HOME_HZ }).then(() =>
      measuring("field.sweep", { record: "site", label: "x" })(rig, model),
    ),
  ),
  one("live advice", measuring("field.live", { sweeps: 2 })),
  oneOf("jog", [-9, -2, 3, 20], (byDeg) => (rig) => ask(rig, "jog", { byDeg })),
  fc
    .tuple(
      fc.constantFrom("tune", "turn"),
      fc.constantFrom(...Object.keys(CUTS)),
      fc.integer({ min: 1, max: 40 }),
    )
    .map(([work, cut, tenths]) =>
      step(`${work} cut by ${cut} after ${tenths / 10} s`, async (rig, model) => {
        // The button of a two-way drive is heard in real time, so a long jog stands for it.
        const done = work === "tune" ? ask(rig, "tune") : ask(rig, "jog", { byDeg: -30 });
        await rig.pass(tenths / 10);
        judge(rig, model, false);
        await CUTS[cut](rig, model);
        if (cut !== "a kill") await done;
      }),
    ),
  oneOf(
    "set",
    [473_000, HOME_HZ, 478_000, 485_000, 457_700, 47_570],
    (frequencyHz) => (rig) => aim(rig, { frequencyHz }),
  ),
  oneOf("profile", ["630m", "2200m"], (profile) => (rig) => aim(rig, { profile })),
  oneOf(
    "tap",
    [22, 31, 63],
    (tapOhms) => (rig) => ask(rig, "tap", { tapOhms }),
    ({ hasTaps }) => hasTaps,
  ),
  oneOf("retuning", [true, false], (enabled) => (rig) => ask(rig, "auto.set", { enabled })),
  one("Stop", CUTS.Stop),
  oneOf(
    "capacitance",
    [0, 0.004, -0.01, 0.02],
    (capacitance) => (rig, model) => setWeather(rig, model, { capacitance }),
  ),
  oneOf("ground loss", [0, 0.5, 1], (groundLoss) => (rig, model) => setWeather(rig, model, { groundLoss })),
  oneOf("wait", [60, 300], (seconds) => (rig) => rig.pass(seconds)),
  one("transmit", (rig) => rig.transmit(1.5)),
  one(
    "arc",
    (rig) => rig.transmit(0.4, () => rig.world.rf!.strikeArc()),
    ({ hasHead }) => hasHead,
  ),
  one(
    "fit the resistor",
    async (rig) => (await ask(rig, "scale.begin")) && (rig.circuit.baseResistorOhms = 20),
  ),
  one("cancel the scale", (rig) => ask(rig, "scale.cancel")),
  oneOf("calibration", ["begin", "cancel"], (verb) => (rig) => ask(rig, `calibration.${verb}`)),
  one("mend and clear the holds", mendHolds),
  one("weld the relay", ({ pins }) => pins.stickRelay()),
  one(
    "stick a tap's relay",
    ({ pins }) => pins.stickTapRelay(0),
    ({ hasTaps }) => hasTaps,
  ),
  oneOf("frozen", [true, false], (isFrozen) => (rig, model) => freeze(rig, model, isFrozen)),
  oneOf(
    "unplug",
    ["vna", "board", "rotor"],
    (device) => (rig, model) => (model.unplugged.add(device), rig.world.ports.unplug(portOf(device))),
    ({ drive }, device) => device !== "rotor" || drive === "rotctld",
  ),
  one("plug all in", plugIn),
  one("reset the board", CUTS["a reset"]),
  oneOf(
    "turn the rotor's own box to",
    [40, 120],
    (azimuthDeg) => (rig) => rig.world.rotor!.turnTo(azimuthDeg),
    ({ drive }) => drive === "rotctld",
  ),
  oneOf("restart, by a kill:", [true, false], (isKill) => (rig, model) => restart(rig, model, isKill)),
];

async function plugIn(rig: WholeStation, { unplugged }: Model) {
  for (const device of unplugged) rig.world.ports.plugIn(portOf(device));
  if (unplugged.size > 0) await rig.pass(35);
  unplugged.clear();
}

async function mendHolds(rig: WholeStation) {
  rig.pins.stickRelay(false);
  rig.circuit.baseResistorOhms = 0;
  for (const code of rig.holds()) await ask(rig, "hold.clear", { code });
}

/** With every cause gone, a good tune must bring back Yes and Nothing. */
async function mendAll(rig: WholeStation, model: Model) {
  await ask(rig, "auto.set", { enabled: false });
  await plugIn(rig, model);
  await rig.pass(SETTLE_S);
  await mendHolds(rig);
  await ask(rig, "calibration.cancel");
  rig.pins.stickTapRelay(0, false);
  freeze(rig, model, false);
  setWeather(rig, model, { capacitance: 0, groundLoss: 0 });
  await aim(rig, { profile: "630m" });
  // A shaft that was moved while frozen is not where it is thought to be, which costs a tune to find out.
  const outcomes = [];
  while (outcomes.length < 3 && !/^(already-)?tuned/.test(outcomes.at(-1)))
    outcomes.push((await ask(rig, "tune"))?.outcome);
  await rig.pass(SETTLE_S);
  judge(rig, model);
  const { mayTransmit, needs } = rig.station.state.get("status")!;
  expect(
    { mayTransmit, needs },
    `after ${outcomes.join()}: ${JSON.stringify([mayTransmit, needs])}`,
  ).toMatchObject({
    mayTransmit: { answer: "yes" },
    needs: [],
  });
}

/** Throws with the sequence that went wrong. Resolves with how much was tried. */
export async function checkStatusModel(seed: number, sequences: number, { shrinks = false } = {}) {
  const tally = { sequences: 0, steps: 0, yeses: 0 };
  const stations = fc.record({
    drive: fc.constantFrom(...Object.keys(DRIVES)),
    hasTaps: fc.boolean(),
    hasHead: fc.boolean(),
  });
  const property = fc.asyncProperty(
    stations,
    fc.commands(STEPS, { maxCommands: 12, size: "max" }),
    async (station, steps) => {
      const { drive, ...fitted } = station;
      const rig = await wholeStation(drive as never, fitted);
      const weathers = [{ fromMs: 0, capacitance: 0, groundLoss: 0 }];
      const model = {
        ...station,
        unplugged: new Set(),
        weathers,
        measuredAtMs: 0,
        hasTuneFailed: false,
        yeses: 0,
      } as Model;
      watchTunes(rig, model);
      try {
        await fc.asyncModelRun(() => ({ model, real: rig }), steps);
        await mendAll(rig, model);
      } finally {
        await rig.close();
      }
      tally.sequences++;
      tally.steps += [...steps].length;
      tally.yeses += model.yeses;
    },
  );
  await fc.assert(property, {
    seed,
    numRuns: sequences,
    endOnFailure: !shrinks,
    unbiased: true,
    includeErrorInReport: true,
  });
  return tally;
}
