import { defineConfig } from "vitest/config";
import { SKIP_REPORTER } from "./test/support/skip-reporter.ts";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    reporters: ["default", SKIP_REPORTER],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
