/** Brings the antenna to resonance wherever the shaft stands, which is quicker than a tune and leaves the angle unknown. */
export function resonate(circuit, frequencyHz) {
  const omega = 2 * Math.PI * frequencyHz;
  for (let pass = 0; pass < 5; pass++) {
    const reactanceOhms =
      1 / (omega * circuit.parts.antennaCapacitanceF) + circuit.feedpointOhms(frequencyHz).im;
    circuit.parts.antennaCapacitanceF = 1 / (omega * reactanceOhms);
  }
}
