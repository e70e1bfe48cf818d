import { spawn } from "node:child_process";
import { test as base, expect, type Page } from "@playwright/test";

export { expect };

export const test = base.extend({
  // Each test has a demo of its own, on a fresh database.
  // eslint-disable-next-line no-empty-pattern
  baseURL: async ({}, use) => {
    const binary = process.env.ROLEWRIGHT ?? "../target/debug/rolewright";
    const server = spawn(binary, ["demo", "--listen", "127.0.0.1:0"], { stdio: ["ignore", "pipe", "inherit"] });
    const closed = new Promise((resolve) => server.on("close", resolve));
    let output = "";
    const url = await new Promise<string>((resolve, reject) => {
      server.on("error", reject).on("exit", () => reject(new Error(`The demo stopped: ${output}`)));
      server.stdout.on("data", (chunk) => {
        const found = /The demo is at (\S+)\n/.exec((output += chunk));
        if (found) resolve(found[1]);
      });
    });
    await use(url);
    server.kill();
    await closed;
  },

  // Chromium reports violations of the content security policy as console errors.
  context: async ({ context }, use) => {
    const errors: string[] = [];
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    context.on("weberror", (error) => errors.push(String(error.error())));
    await use(context);
    expect(errors, "browser errors").toEqual([]);
  },
});

export const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
export const box = (page: Page, name: string) => page.getByRole("checkbox", { name, exact: true });
export const link = (page: Page, name: string) => page.getByRole("link", { name, exact: true });
export const press = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
export const hydrated = (page: Page) => page.locator("html[data-hydrated]").waitFor();

export async function signIn(page: Page, email: string) {
  await page.goto("/sign-in");
  await field(page, "Email").fill(email);
  await field(page, "Password").fill("rolewright-demo");
  await press(page, "Sign in");
  await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
}

export async function open(page: Page, path: string) {
  await page.goto(path);
  await hydrated(page);
}
