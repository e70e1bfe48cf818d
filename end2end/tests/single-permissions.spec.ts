// A role with any single permission, plus its dependencies, is enough to do what that permission describes.
import { expect } from "./fixtures";
import { type Catalog, CATALOGS, guardsOf, type Permission, permissionsIn, required, withDependencies } from "./work/catalog";
import * as jobs from "./work/jobs";
import { type Access, holding, SALES_REP, type Setup, test, visitor } from "./work/workplace";

/** The job of each guard in a catalog's `[guards]`. They run in this order, which leaves deleting for last. */
const OPERATIONS: Record<string, jobs.Job> = {
  read_roles: jobs.readRoles,
  read_users: jobs.readUsers,
  list_users: jobs.readUsers,
  read_groups: jobs.readGroups,
  list_groups: jobs.readGroups,
  read_members: jobs.readMembers,
  read_organization: jobs.readOrganization,
  read_audit: jobs.readAudit,
  read_keys: jobs.readKeys,
  manage_keys: jobs.manageKeys,
  manage_roles: jobs.manageRoles,
  update_organization: jobs.renameOrganization,
  update_profile: jobs.editProfile,
  create_users: jobs.inviteAndWithdraw,
  update_users: jobs.editResetAndDisableUser,
  assign_roles: jobs.giveRole("Single"),
  remove_roles: jobs.takeRoleAway,
  create_groups: jobs.createGroup,
  update_groups: jobs.renameGroup,
  manage_members: jobs.addMember,
  assign_group_roles: jobs.giveGroupRole("Single"),
  delete_groups: jobs.deleteGroup,
  delete_users: jobs.deleteUser,
};

/** The job of each guard of a resource type. */
const RECORD_OPERATIONS: Record<string, (type: string) => jobs.Job> = {
  read: jobs.readRecord,
  create: jobs.createRecord,
  update: jobs.editRecord,
  assign: jobs.assignRecord,
  share: jobs.endShare,
  delete: jobs.deleteRecord,
};

const isField = (catalog: Catalog, name: string) => Object.values(catalog.legacy?.fields ?? {}).includes(name);

/** What the permission lets its holder do in the console. Empty if it is only for the vendor's application. */
function consoleWork(catalog: Catalog, { name, resource }: Permission): jobs.Job[] {
  const guards = guardsOf(catalog);
  const operations = Object.entries(OPERATIONS).filter(([operation]) => guards[operation] === name);
  const recordOperations = { ...RECORD_OPERATIONS, ...(catalog.legacy && { update: jobs.openRecordToEdit }) };
  const onRecords = catalog.resource_types.flatMap((type) =>
    Object.entries(recordOperations).flatMap(([operation, job]) => (type.guards[operation] === name ? [job(type.name)] : [])),
  );
  const work = [...operations.map(([, job]) => job), ...onRecords];
  if (resource && isField(catalog, name)) return [jobs.editOnlyField(resource)];
  return work.length > 0 ? [jobs.followEveryLink, ...work] : [];
}

/** Gives Wanda a role with only this permission. If custom roles cannot have it, she gets a base role that does. */
function holderOf(catalog: Catalog, permission: Permission, api_id = "single", name = "Single"): Required<Pick<Setup, "wanda" | "roles">> {
  if (permission.assignable === false) {
    const bases = [permission.name, "*"].flatMap((entry) => catalog.base_roles.filter(({ permissions }) => permissions.includes(entry)));
    const base = required(bases[0], `No base role has ${permission.name}.`);
    const wanda: Access = base.builtin_role ? holding(catalog, "visitor", base.name) : { role: base.name };
    return { wanda, roles: [] };
  }
  // A new user always gets a base role with its built-in role, so whoever invites must be able to assign that.
  const invitesWithBaseRole = catalog.base_roles.length > 0 && catalog.guards.create_users === permission.name;
  const role = { api_id, name, permissions: withDependencies(catalog, permission.name), ...(invitesWithBaseRole && { assigns: ["business_manager"] }) };
  return { wanda: holding(catalog, api_id), roles: [role] };
}

for (const catalog of CATALOGS) {
  const permissions = permissionsIn(catalog);

  test(`${catalog.name}: every guard has a job`, () => {
    expect(Object.keys(OPERATIONS)).toEqual(expect.arrayContaining(Object.keys(catalog.guards)));
    expect(Object.keys(RECORD_OPERATIONS)).toEqual(expect.arrayContaining(catalog.resource_types.flatMap(({ guards }) => Object.keys(guards))));
  });

  test(`${catalog.name}: each permission alone is allowed to its holder`, async ({ workplace }) => {
    const holders = permissions.map((permission, index) => ({
      email: `holder${index}@example.com`,
      permission: permission.name,
      ...holderOf(catalog, permission, `single_${index}`, `Only ${permission.name}`),
    }));
    const users = holders.map(({ email, wanda }) => ({ email, ...wanda }));
    const acme = await workplace(catalog, { wanda: visitor(catalog), roles: holders.flatMap(({ roles }) => roles), users });
    const decisions = await acme.decisions(holders.map(({ email, permission }) => [email, permission]));
    expect(holders.filter((_, index) => decisions[index]).map(({ permission }) => permission)).toEqual(permissions.map(({ name }) => name));
  });

  for (const permission of permissions.filter((permission) => consoleWork(catalog, permission).length > 0)) {
    const rita = catalog.name === "crm" && permission.resource ? SALES_REP : undefined;

    // eslint-disable-next-line playwright/expect-expect -- the assertions are in the jobs
    test(`${catalog.name}: ${permission.name} alone does its work in the console`, async ({ workplace }) => {
      const acme = await workplace(catalog, { ...holderOf(catalog, permission), rita });
      for (const job of consoleWork(catalog, permission)) await job(acme);
    });
  }
}
