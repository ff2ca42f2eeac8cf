import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Generous limits: they catch a hang. Speed is judged by the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One more than there are cores, as many tests wait on real ports, programs and browsers.
    maxWorkers: Math.min(8, availableParallelism() + 1),
  },
});
