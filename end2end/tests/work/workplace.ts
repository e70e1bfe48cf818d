// A small organization for each test, on a server that the tests of one worker share.
//
// Wanda is the person under test. Ada administers. Colin and Rita are colleagues in Wanda's group, Team; the group
// Spare is empty. There is one record of each type, named Sample.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, type Page } from "@playwright/test";
import { BINARY, expect, withServer } from "../fixtures";
import { type Catalog, permissionNamed, type RecordType, required } from "./catalog";

/** A user's roles, as an organization file writes them. */
export interface Access {
  role?: string;
  custom_role?: string;
  roles?: string[];
}

export interface CustomRole {
  api_id: string;
  name: string;
  permissions: string[];
  assigns?: string[];
}

export interface Setup {
  wanda: Access;
  /** Rita's roles. By default she has no permissions. */
  rita?: Access;
  roles?: CustomRole[];
  users?: ({ email: string } & Access)[];
  /** Whether Wanda, rather than Colin, owns the samples that can have an owner. */
  ownsSamples?: boolean;
  /** A resource role that Wanda has on the sample of its type. */
  share?: string;
}

interface Server {
  url: string;
  folder: string;
  run: (command: string[]) => string;
  staffKey: string;
}

export const WANDA = "wanda@example.com";
export const ADA = "ada@example.com";
const COLIN = "colin@example.com";

/** A role with no permissions, which anyone may give or take away. */
const VISITOR = { api_id: "visitor", name: "Visitor", permissions: [] };

/** The access of someone who has only this role, plus a base role if the catalog requires one. */
export const holding = (catalog: Catalog, role: string, base = "ORG_MANAGER"): Access =>
  catalog.base_roles.length > 0 ? { role: base, custom_role: role } : { roles: [role] };

/** A CRM user who gains access to a record by becoming its owner. */
export const SALES_REP: Access = { roles: ["sales_rep"] };

export const visitor = (catalog: Catalog) => holding(catalog, VISITOR.api_id, "BUSINESS_MANAGER");

function administrator(catalog: Catalog, setup: Setup): Access {
  const base = catalog.base_roles.find(({ permissions }) => permissions.includes("*"));
  if (base) return { role: base.name };
  const { api_id, assigned } = required(catalog.roles.find(({ permissions }) => permissions.includes("*")), "No role holds every permission.");
  // There is one owner at most.
  return { roles: [assigned === "owner" && setup.wanda.roles?.includes(api_id) ? VISITOR.api_id : api_id] };
}

function sample(catalog: Catalog, setup: Setup, type: RecordType) {
  const roles = catalog.roles.filter(({ resource }) => resource === type.name).map(({ api_id }) => api_id);
  const shares = [
    ...roles.slice(-1).map((role) => ({ user: COLIN, role })),
    ...roles.filter((role) => role === setup.share).map((role) => ({ user: WANDA, role })),
  ];
  return {
    type: type.name,
    id: "sample",
    name: "Sample",
    owners: type.ownership.startsWith("user") ? [setup.ownsSamples ? WANDA : COLIN] : [],
    groups: type.ownership.endsWith("group") ? ["Team"] : [],
    tags: catalog.base_roles.length > 0 ? ["presence_management"] : [],
    shares,
  };
}

function organizationFile(alias: string, catalog: Catalog, setup: Setup) {
  const person = (email: string, name: string, access: Access, groups: string[]) => {
    const [first_name, last_name] = name.split(" ");
    return { email, first_name, last_name, groups, ...access };
  };
  const ada = person(ADA, "Ada Admin", administrator(catalog, setup), []);
  const wanda = person(WANDA, "Wanda Worker", setup.wanda, ["Team"]);
  const colleagues = [person(COLIN, "Colin Colleague", visitor(catalog), ["Team"]), person("rita@example.com", "Rita Rep", setup.rita ?? visitor(catalog), ["Team"])];
  return {
    alias,
    name: "Acme",
    catalog: catalog.name,
    roles: [VISITOR, ...(setup.roles ?? [])],
    groups: [{ name: "Team" }, { name: "Spare" }],
    // The first user becomes the owner.
    users: [...(ada.roles?.includes(VISITOR.api_id) ? [wanda, ada] : [ada, wanda]), ...colleagues, ...(setup.users ?? [])],
    resources: catalog.resource_types.map((type) => sample(catalog, setup, type)),
  };
}

/** One test's organization, and the browser tab that works in it. */
export class Workplace {
  private static count = 0;
  readonly alias = `acme-${++Workplace.count}`;
  readonly groups: string;
  readonly group: string;
  private readonly id: string;

  constructor(
    private readonly server: Server,
    readonly page: Page,
    readonly catalog: Catalog,
    setup: Setup,
  ) {
    const file = join(server.folder, `${this.alias}.json`);
    writeFileSync(file, JSON.stringify(organizationFile(this.alias, catalog, setup)));
    const applied = server.run(["org", "apply", file]);
    this.id = required(/org_id (\d+)/.exec(applied), applied)[1];
    this.groups = catalog.labels.group_plural ?? "Groups";
    this.group = (catalog.labels.group_noun ?? "Group").toLowerCase();
  }

  private async post(path: string, data?: object) {
    const response = await this.page.request.post(path, { headers: { "x-APIKey": this.server.staffKey }, data });
    expect(response.status(), await response.text()).toBe(200);
    return response.json();
  }

  async signIn(email: string) {
    await this.page.goto((await this.post(`/v2/user/${email}/sign_in_link?org_id=${this.id}`)).url);
  }

  createKey(email: string, name: string) {
    this.server.run(["key", "create", "--org", this.alias, "--user", email, "--name", name]);
  }

  /** Asks the decision API about each user and permission, on the sample record, or on the user's own account, group or organization. */
  async decisions(questions: [email: string, permission: string][]): Promise<boolean[]> {
    const evaluations = questions.map(([email, name]) => {
      const type = permissionNamed(this.catalog, name).resource ?? "organization";
      const id = { user: email, group: "Team", organization: this.alias }[type] ?? "sample";
      return { subject: { type: "user", id: email }, action: { name }, resource: { type, id } };
    });
    const answer = await this.post("/access/v1/evaluations", { context: { organization: this.alias }, evaluations });
    return answer.evaluations.map(({ decision }: { decision: boolean }) => decision);
  }
}

interface WorkerFixtures {
  server: Server;
  /** One tab for all the tests of a worker, so that the bundle is fetched and compiled once. */
  tab: Page;
}

export const test = base.extend<{ workplace: (catalog: Catalog, setup: Setup) => Promise<Workplace> }, WorkerFixtures>({
  server: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const folder = await mkdtemp(join(tmpdir(), "rolewright-"));
      const database = ["--database", `sqlite:${join(folder, "work.db")}`];
      const run = (command: string[]) => execFileSync(BINARY, [...database, ...command], { encoding: "utf8", stdio: "pipe" });
      await withServer([...database, "serve"], /one-time link:\s+(\S+)\n/, (link) =>
        use({ url: new URL(link).origin, folder, run, staffKey: run(["key", "create", "--staff"]).trim() }),
      );
      await rm(folder, { recursive: true });
    },
    { scope: "worker" },
  ],

  tab: [
    async ({ browser, server }, use) => {
      const context = await browser.newContext({ baseURL: server.url });
      context.setDefaultTimeout(10_000);
      await use(await context.newPage());
      await context.close();
    },
    { scope: "worker" },
  ],

  // Makes the organization and signs Wanda in. A page that answers with an error fails the test.
  workplace: async ({ server, tab }, use) => {
    const errors: string[] = [];
    tab.on("console", (message) => message.type() === "error" && errors.push(`${message.text()} at ${message.location().url}`));
    tab.on("pageerror", (error) => errors.push(String(error)));
    await use(async (catalog, setup) => {
      const workplace = new Workplace(server, tab, catalog, setup);
      await workplace.signIn(WANDA);
      return workplace;
    });
    tab.removeAllListeners("console");
    tab.removeAllListeners("pageerror");
    expect(errors, "browser errors").toEqual([]);
  },
});
