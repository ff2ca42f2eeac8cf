// Faults on the links to the devices, met by the real station. The circuit, and a count of openings, are the judge.
import { sleep } from "../../src/core/clock.js";
import type { DialectName } from "../../src/simulator/nanovna/dialects.js";
import { Random } from "../../src/simulator/random.js";
import { Station } from "../../src/station/station.js";
import { simulatedStation } from "./simulated-station.js";
import { randomStation, stationFileFor } from "./stations.js";
import { ROTOR, STEPPER, unattendedStation } from "./unattended-station.js";
import { unsteadyLink } from "./unsteady-link.js";

const SERIAL_SERVER = "tcp://shed:2000";
const DIALECTS: DialectName[] = ["h4", "v2-plus4", "original-0.8", "litevna", "h"];

type Link = ReturnType<typeof unsteadyLink>;
const unless = (isSo: unknown, problem: string) => (isSo ? [] : [problem]);

/** One tune of a random station, which must succeed though `strike` falls while the relay is in. */
const tuneThrough =
  (address: string, strike: (link: Link, random: Random, boardLink: Link) => void, jitterMs = [0, 0]) =>
  async (seed: number) => {
    const drawn = randomStation(seed);
    const { random, frequencyHz } = drawn;
    const toml = stationFileFor(drawn, "interlock.ptt_pin = true").replace('"vna"', `"${address}"`);
    const { station, world, close } = await simulatedStation(toml, {
      seed,
      dialect: DIALECTS[seed % DIALECTS.length],
      parts: drawn.circuit.parts,
      startDeg: drawn.circuit.shaftDeg,
    });
    const { clock, circuit, board, vna } = world;
    const link = unsteadyLink(vna, clock, { keepsReplies: true });
    const boardLink = unsteadyLink(board!, clock);
    world.attach(address, link);
    world.attach("board", boardLink);
    for (const standard of vna.settings.correcting ? [] : ["short", "open", "load"]) {
      if (standard === "short") await station.call("calibration.begin", {});
      world.actions.get(`vna-${standard}`)!();
      await station.call("calibration.measure", { standard } as never);
      if (standard === "load") await station.call("calibration.save", {});
    }
    world.actions.get("vna-restore")!();
    link.delayMs = boardLink.delayMs = () => random.between(jitterMs[0], jitterMs[1]);
    const owners = JSON.stringify(vna.settings);
    let struck = false;
    const stopWatching = board!.pinsChanged.add(() => {
      if (!board!.relayOnVna) return;
      stopWatching();
      clock.setTimer(
        random.between(0, jitterMs[1] ? 4000 : 400),
        () => ((struck = true), strike(link, random, boardLink)),
      );
    });
    const { outcome, message } = await station.call("tune", {});
    const problems = [
      ...unless(struck, "the tune ended before the fault"),
      ...unless(/^(already-)?tuned$/.test(outcome), `${outcome}: ${message}`),
      ...unless(circuit.swr(frequencyHz) <= 1.05 * circuit.bestSwr(frequencyHz), "off resonance"),
      ...unless(!board!.relayOnVna && !board!.inhibit, "the antenna was not given back"),
    ];
    await sleep(clock, 15_000);
    await close();
    return [...problems, ...unless(JSON.stringify(vna.settings) === owners, "the VNA's settings were lost")];
  };

const stall = (link: Link, random: Random) => link.stall(random.between(1000, 5000));

/** Under `serve`, rain detunes the antenna and a link then dies for minutes. Retuning must come back by itself. */
const outage = (lines: string, address: string) => async (seed: number) => {
  const random = new Random(seed);
  const { station, world, clock, drift, pass, auto, close } = await unattendedStation(lines);
  const link = unsteadyLink(world.devices.get(address)!, clock);
  world.ports.unplug(address);
  world.attach(address, link);
  await pass(5);
  await station.call("auto.set", { enabled: true });
  await pass(60);
  drift.capacitance = random.between(0.01, 0.02);
  await pass(random.between(0, 25));
  link.isDown = true;
  link.goHalfOpen();
  await pass(random.between(100, 200));
  link.isDown = false;
  await pass(200);
  const failed = Object.entries(station.state.get("devices")!).filter(([, { state }]) => state === "failed");
  const problems = [
    ...unless(link.openings > 3, `opened only ${link.openings} times`),
    ...unless(auto().enabled, "retuning was turned off"),
    // A tune that was cut short near its end leaves too little to be worth another.
    ...unless(world.circuit.swr(475_700) < 1.2, "not retuned"),
    ...failed.map(([name, { detail }]) => `${name}: ${detail}`),
  ];
  await close();
  return problems;
};

/** A radio is on the port that the station file gives for the device. Every service is left to want it. */
const radioOn = (address: "vna" | "board") => async (seed: number) => {
  const made = await unattendedStation(`${STEPPER}\nsensors.wetness_channel = 0`, {}, undefined, false);
  const { world, station, setup, pass } = made;
  const radio = unsteadyLink({ connect: () => ({ receive() {}, close() {} }) }, world.clock);
  world.attach(address, radio, "10c4:ea60");
  await station.call("auto.set", { enabled: true }).catch(() => undefined);
  await station.close();
  radio.openings = 0;
  const served = new Station(setup);
  await served.serve();
  await pass(new Random(seed).between(300, 900));
  await served.call("stop", {}).catch(() => undefined);
  const { detail } = served.state.get("devices")![address];
  await served.close();
  await made.close();
  return [
    ...unless(radio.openings <= 2, `opened ${radio.openings} times`),
    ...unless(/left closed.*variobench doctor/.test(detail), `no advice in "${detail}"`),
  ];
};

export const LINK_FAULTS = {
  "20 to 300 ms of jitter on both links, and a stall of 1 to 5 s on the VNA's": tuneThrough(
    SERIAL_SERVER,
    stall,
    [20, 300],
  ),
  "the same, with the stall on the board's link": tuneThrough(
    SERIAL_SERVER,
    (_, random, boardLink) => stall(boardLink, random),
    [20, 300],
  ),
  "the same, with a stall on each link": tuneThrough(
    SERIAL_SERVER,
    (link, random, boardLink) => [link, boardLink].forEach((each) => stall(each, random)),
    [20, 300],
  ),
  "a stall of 1 to 5 s on the VNA's USB link": tuneThrough("vna", stall),
  "the VNA's TCP link half open in mid-tune": tuneThrough(SERIAL_SERVER, (link) => link.goHalfOpen()),
  "the VNA's TCP link reset in mid-tune": tuneThrough(SERIAL_SERVER, (link) => link.reset()),
  "minutes of silence from the VNA": outage(STEPPER, "vna"),
  "minutes of silence from the board": outage(STEPPER, "board"),
  "minutes of silence from rotctld": outage(ROTOR, "tcp://rotor:4533"),
  "minutes of silence from rigctld": outage(ROTOR, "tcp://rig:4532"),
  "a radio on the board's port": radioOn("board"),
  "a radio on the VNA's port": radioOn("vna"),
};
