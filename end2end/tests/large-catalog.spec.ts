import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { box, expect, hydrated, press, test } from "./fixtures";

const ACTIONS = ["get", "list", "create", "update", "delete"];
const numbers = (count: number) => [...Array(count).keys()];
const sections = numbers(30).map((service) => ({
  name: `service${service}`,
  subsections: numbers(8).map((thing) => ({
    name: `thing${thing}`,
    permissions: ACTIONS.map((action) => ({ name: `service${service}:thing${thing}:${action}` })),
  })),
}));
const names = sections.flatMap(({ subsections }) => subsections.flatMap(({ permissions }) => permissions.map(({ name }) => name)));
const held = [...names.filter((name) => !name.endsWith(":delete") && !name.startsWith("service9:")), "service9:thing0:*"];

test.use({ demo: false });

/** Loads a catalog too large to draw whole, opens a role of it, and returns a way to read what is stored. */
async function openHugeRole(page: Page, database: string, file: (name: string) => string) {
  const run = (...args: string[]) => execFileSync(process.env.ROLEWRIGHT ?? "../target/debug/rolewright", ["--database", database, ...args], { encoding: "utf8" });
  writeFileSync(file("cloud.json"), JSON.stringify({ name: "cloud", sections, roles: [{ api_id: "root", name: "Root", permissions: ["*"] }] }));
  const users = [{ email: "ana@example.com", roles: ["root"] }];
  writeFileSync(file("acme.json"), JSON.stringify({ alias: "acme", catalog: "cloud", users, roles: [{ api_id: "huge", name: "Huge", permissions: held }] }));
  run("catalog", "load", file("cloud.json"));
  run("org", "apply", file("acme.json"));
  const headers = { "x-APIKey": run("key", "create", "--org", "acme", "--user", "ana@example.com").trim() };
  await page.goto((await (await page.request.post("/v2/user/ana@example.com/sign_in_link", { headers })).json()).url);
  await page.goto("/o/acme/roles/huge");
  return async (): Promise<string[]> => (await (await page.request.get("/v2/custom_role/huge", { headers })).json()).permissions.sort();
}

const changed = [...held.filter((name) => name !== "service7:thing2:get"), "service7:thing2:delete"].sort();

test("what is not drawn is saved all the same", async ({ page, database }, info) => {
  const stored = await openHugeRole(page, database, (name) => info.outputPath(name));
  await hydrated(page);
  await expect(box(page, "service7:thing2:get")).toHaveCount(0);
  await page.getByRole("searchbox").fill("get");
  await expect(page.getByText("240 permissions match.")).toBeVisible();
  await page.getByRole("searchbox").fill("service7:thing2");
  await box(page, "service7:thing2:get").uncheck();
  await box(page, "service7:thing2:delete").check();
  await page.getByRole("searchbox").fill("");
  await press(page, "Fold or unfold Service3");
  await expect(box(page, "service3:thing0:get")).toBeChecked();
  await press(page, "Save role");
  await expect(page.getByRole("status")).toContainText("Saved Huge");
  expect(await stored()).toEqual(changed);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("a section is unfolded by sending the form, which keeps the draft", async ({ page, database }, info) => {
    const stored = await openHugeRole(page, database, (name) => info.outputPath(name));
    await press(page, "Unfold Service7");
    await box(page, "service7:thing2:get").uncheck();
    await box(page, "service7:thing2:delete").check();
    await press(page, "Unfold Service9");
    await expect(box(page, "service9:thing0:get")).toBeChecked();
    await press(page, "Save role");
    await expect(page.getByRole("status")).toContainText("Saved Huge");
    expect(await stored()).toEqual(changed);
  });
});
