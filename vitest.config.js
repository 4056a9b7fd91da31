import { defineConfig } from "vitest/config";

// The limits only catch a hang: no test depends on the machine's speed. Many tests wait on other processes, so no core is spared.
export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: 120_000,
    hookTimeout: 240_000,
    maxWorkers: "100%",
    env: { DUTCH_TRADER_STRICT_BOUNDS: "1" },
  },
});
