/** Work that goes on between jobs. Features declare theirs here, so that they can avoid each other without being named. */
export class StandingWork {
  /** The shaft may be turned at any time, with no person asking. */
  isRetuning = false;
  readonly #offAntenna = new Set<string>();

  /** Work that has the VNA on something else, so that a sweep says nothing of the antenna. */
  get offAntenna(): string | undefined {
    return [...this.#offAntenna][0];
  }

  /** `work` is its name in a sentence, such as "the calibration". */
  setOffAntenna(work: string, isOff: boolean): void {
    if (isOff) this.#offAntenna.add(work);
    else this.#offAntenna.delete(work);
  }
}
