import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { defineConfig } from "@playwright/test";

const folders = (process.env.PATH ?? "").split(delimiter);
const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
const executablePath = process.env.CHROMIUM || candidates.find((path) => existsSync(path));
if (!executablePath) throw new Error("Chromium was not found. Install it, or set CHROMIUM.");

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 90_000,
  reporter: "list",
  use: { actionTimeout: 10_000, launchOptions: { executablePath, args: ["--disable-background-networking"] } },
});
