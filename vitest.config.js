import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    // The limits only catch a hang: no test depends on the machine's speed.
    testTimeout: 120_000,
    hookTimeout: 240_000,
    // Many tests wait on other processes, so no core is spared.
    maxWorkers: "100%",
    // A bound below a valid plan is an error here, where users get a warning.
    env: { DUTCH_TRADER_STRICT_BOUNDS: "1" },
    // The build is run as it is, by Node itself.
    server: { deps: { external: [/\/dist\//] } },
  },
});
