import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { Page, TestInfo } from "@playwright/test";

const ACTIONS = ["get", "list", "create", "update", "delete"];
const numbers = (count: number) => [...Array(count).keys()];

/** A catalog too large for the role editor to render at once, with forty permissions for each service. */
export function cloud(services: number) {
  const sections = numbers(services).map((service) => ({
    name: `service${service}`,
    subsections: numbers(8).map((thing) => ({
      name: `thing${thing}`,
      permissions: ACTIONS.map((action) => ({ name: `service${service}:thing${thing}:${action}` })),
    })),
  }));
  const names = sections.flatMap(({ subsections }) => subsections.flatMap(({ permissions }) => permissions.map(({ name }) => name)));
  return { sections, names };
}

/** Loads the catalog, opens a role that holds `held`, and returns a way to read what is stored. */
export async function openHugeRole(page: Page, database: string, info: TestInfo, sections: object[], held: string[]) {
  const file = (name: string) => info.outputPath(name);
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
