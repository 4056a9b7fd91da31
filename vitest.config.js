import { defineConfig } from "vitest/config";

// The limit only catches a hang: no test depends on the machine's speed.
export default defineConfig({ test: { include: ["test/**/*.test.js"], testTimeout: 120_000, hookTimeout: 180_000 } });
