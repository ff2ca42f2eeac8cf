/** STATIONS=100 makes a short run of the tuner's benchmarks. */
export const STATIONS = Number(process.env.STATIONS ?? 1000);
/** The published figures start here. Develop with FIRST_SEED=1, so that they stay a fair test. */
export const FIRST_SEED = Number(process.env.FIRST_SEED ?? 20_001);
