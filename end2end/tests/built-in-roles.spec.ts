// Every built-in role does the work that its name promises, and is offered no link that would be refused.
import { expect } from "./fixtures";
import { type Catalog, CATALOGS, required } from "./work/catalog";
import * as jobs from "./work/jobs";
import { SALES_REP, type Setup, test, visitor } from "./work/workplace";

const { useInProduct, readRecord, createRecord, editRecord, assignRecord, shareRecord, deleteRecord } = jobs;

interface Row extends Pick<Setup, "ownsSamples" | "rita"> {
  work: jobs.Job[];
}

const managePeople = [jobs.inviteAndWithdraw, jobs.editResetAndDisableUser, jobs.createGroup, jobs.addMember];
const administer = [jobs.manageRoles, jobs.manageKeys, jobs.readAudit];
const ownShared = (type: string) => ({ work: [editRecord(type), shareRecord(type), deleteRecord(type)] });

/** The jobs of each role, by catalog and role name. A base role and its built-in role have the same name, so they share an entry. */
const ROWS: Record<string, Record<string, Row>> = {
  "local-presence": {
    "Org Admin": { work: [...managePeople, ...administer, jobs.renameOrganization, createRecord("business"), jobs.deleteUser] },
    "Org Manager": { work: [...managePeople, createRecord("business"), editRecord("business"), assignRecord("business"), useInProduct("posts")] },
    "Group Manager": { work: [editRecord("business"), jobs.readMembers, useInProduct("review_management")] },
    "Business Manager": { work: [editRecord("business"), jobs.editProfile, useInProduct("messages")], ownsSamples: true },
    Publisher: { work: [readRecord("business"), useInProduct("business_read")] },
  },
  "app-platform": {
    Owner: { work: [jobs.renameOrganization, jobs.giveRole("Admin"), jobs.deleteUser, jobs.transferOwnership("Admin")] },
    Admin: { work: [...managePeople, ...administer, jobs.giveRole("Developer"), jobs.giveGroupRole("End-User"), shareRecord("app")] },
    Developer: { work: [...["app", "workflow", "job", "integration"].map(createRecord), useInProduct("repos:manage")] },
    "End-User": { work: [jobs.readMembers, jobs.editProfile, useInProduct("org:read")] },
    "App Admin": ownShared("app"),
    "App Developer": { work: [editRecord("app"), useInProduct("apps:deploy")] },
    "App End-User": { work: [readRecord("app"), useInProduct("apps:view")] },
    "Integration Admin": ownShared("integration"),
    "Job Admin": ownShared("job"),
    "Job Developer": { work: [editRecord("job"), useInProduct("jobs:manage_schedule")] },
    "Workflow Admin": ownShared("workflow"),
    "Workflow Developer": { work: [editRecord("workflow"), useInProduct("workflows:deploy")] },
  },
  "building-automation": {
    "Tenant Owner": { work: [...managePeople, ...administer, jobs.giveRole("Energy Manager"), jobs.takeRoleAway, jobs.transferOwnership("Building Engineer")] },
    "Console User": { work: [jobs.readRoles, jobs.readOrganization, useInProduct("tenant:quota:read")] },
    "Automation Technician": { work: [useInProduct("infrastructure:gateway:register"), useInProduct("telemetry:datapoint:command")] },
    "Building Engineer": { work: [jobs.readOrganization, useInProduct("tenant:preferences:read")] },
    "Energy Manager": { work: [jobs.readOrganization, useInProduct("tenant:preferences:read")] },
  },
  crm: {
    Administrator: { work: [...managePeople, ...administer, jobs.giveRole("Sales Manager"), createRecord("product"), jobs.deleteUser] },
    "Sales Manager": {
      work: [jobs.createRecordForColleague("lead"), assignRecord("lead"), editRecord("opportunity"), createRecord("price_list"), editRecord("email_template"), deleteRecord("lead")],
      rita: SALES_REP,
    },
    "Sales Representative": {
      work: [createRecord("lead"), editRecord("lead"), createRecord("opportunity"), editRecord("opportunity"), readRecord("price_list")],
      ownsSamples: true,
    },
    "Marketing Manager": {
      work: [jobs.createRecordForColleague("lead"), createRecord("email_template"), assignRecord("email_template"), useInProduct("data:import")],
      rita: SALES_REP,
    },
    Auditor: { work: [...["lead", "opportunity", "price_list", "product", "email_template"].map(readRecord), jobs.readAudit, useInProduct("data:export")] },
  },
};

/** The name of each base role and built-in role, and how Wanda comes to hold it. */
function builtInRoles(catalog: Catalog): [string, Setup][] {
  const ofBaseRoles = catalog.base_roles.map(({ builtin_role }) => builtin_role);
  const others = catalog.roles.filter(({ api_id }) => !ofBaseRoles.includes(api_id));
  return [
    ...catalog.base_roles.map(({ name, label }): [string, Setup] => [label, { wanda: { role: name } }]),
    ...others.map(({ api_id, name, resource, assigned }): [string, Setup] => {
      // Someone with a share is an ordinary member of the organization otherwise.
      if (resource) return [name, { wanda: { roles: ["end_user"] }, share: api_id }];
      return [name, { wanda: assigned === "everyone" ? visitor(catalog) : { roles: [api_id] } }];
    }),
  ];
}

for (const catalog of CATALOGS) {
  test(`${catalog.name}: every built-in role has a list of jobs`, () => {
    const names = new Set([...catalog.roles.map(({ name }) => name), ...catalog.base_roles.map(({ label }) => label)]);
    expect(Object.keys(ROWS[catalog.name]).sort()).toEqual([...names].sort());
  });

  for (const [name, setup] of builtInRoles(catalog)) {
    // eslint-disable-next-line playwright/expect-expect -- the assertions are in the jobs
    test(`${catalog.name}: ${name} does that role's work`, async ({ workplace }) => {
      const { work, ...scene } = required(ROWS[catalog.name][name], `${name} has no row.`);
      const acme = await workplace(catalog, { ...setup, ...scene });
      for (const job of [jobs.followEveryLink, ...work]) await job(acme);
    });
  }
}
