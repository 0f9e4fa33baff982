import { defineConfig } from "vitest/config";

// Tests use the built package, as its users do.
const shared = { server: { deps: { external: [/[\\/]dist[\\/]/] } }, setupFiles: ["test/support/seed.ts"] };
const product = { ...shared, testTimeout: 120_000, isolate: false };
const LIMITS = "test/limits*.test.ts";

export default defineConfig({
  test: {
    maxWorkers: "100%",
    projects: [
      { test: { ...product, name: "limits", include: [LIMITS], execArgv: ["--max-old-space-size=128"] } },
      { test: { ...product, name: "product", include: ["test/*.test.ts"], exclude: [LIMITS] } },
      {
        test: {
          ...shared,
          name: "system",
          include: ["test/system/*.test.ts"],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
