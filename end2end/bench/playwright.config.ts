import { defineConfig } from "@playwright/test";
import tests from "../playwright.config";

export default defineConfig(tests, { testDir: ".", outputDir: "../test-results", fullyParallel: false, workers: 1, reporter: "line" });
