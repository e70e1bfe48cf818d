import { defineConfig } from "@playwright/test";

// These checks only read files, so they need neither a browser nor the binary.
export default defineConfig({ testMatch: "links.spec.ts", outputDir: "../test-results", forbidOnly: true, workers: 1, reporter: "dot" });
