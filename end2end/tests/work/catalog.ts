// The shipped catalogs, as the binary under test exports them.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BINARY } from "../fixtures";

export interface Permission {
  name: string;
  resource: string | null;
  depends_on: string | null;
  assignable: boolean | null;
}

export interface RecordType {
  name: string;
  label: string | null;
  plural: string;
  ownership: "user" | "group" | "user_and_group" | "organization" | "none";
  guards: Record<string, string>;
}

export interface Catalog {
  name: string;
  labels: { group_noun: string | null; group_plural: string | null };
  guards: Record<string, string>;
  resource_types: RecordType[];
  sections: { subsections: { permissions: Permission[] }[] }[];
  roles: { api_id: string; name: string; permissions: string[]; resource: string | null; assigned: string | null }[];
  base_roles: { name: string; label: string; permissions: string[]; builtin_role: string | null }[];
  legacy: { fields: Record<string, string> } | null;
}

function exportCatalogs(names: string[]): Catalog[] {
  const folder = mkdtempSync(join(tmpdir(), "rolewright-"));
  const database = ["--database", `sqlite:${join(folder, "catalogs.db")}`];
  const catalogs = names.map((name) => JSON.parse(execFileSync(BINARY, [...database, "catalog", "export", name], { encoding: "utf8", stdio: "pipe" })));
  rmSync(folder, { recursive: true });
  return catalogs;
}

export const CATALOGS = exportCatalogs(["local-presence", "app-platform", "building-automation", "crm"]);

/** Returns `value`, or fails the test with the message `missing` if there is none. */
export function required<T>(value: T | undefined | null, missing: string): T {
  if (value === undefined || value === null) throw new Error(missing);
  return value;
}

export const catalogNamed = (name: string) => required(CATALOGS.find((catalog) => catalog.name === name), `There is no catalog named ${name}.`);

export const permissionsIn = (catalog: Catalog) => catalog.sections.flatMap(({ subsections }) => subsections.flatMap(({ permissions }) => permissions));

export const permissionNamed = (catalog: Catalog, name: string) =>
  required(permissionsIn(catalog).find((permission) => permission.name === name), `${catalog.name} has no permission named ${name}.`);

export const typeNamed = (catalog: Catalog, name: string) =>
  required(catalog.resource_types.find((type) => type.name === name), `${catalog.name} has no type named ${name}.`);

/** The permission, and all that it depends on. */
export function withDependencies(catalog: Catalog, name: string): string[] {
  const { depends_on } = permissionNamed(catalog, name);
  return [name, ...(depends_on ? withDependencies(catalog, depends_on) : [])];
}

/** The guard of each console operation, with each absent optional guard replaced by its fallback. */
export function guardsOf({ guards }: Catalog): Record<string, string> {
  const fallbacks = { read_keys: guards.manage_keys, read_members: guards.read_groups, delete_groups: guards.update_groups, remove_roles: guards.assign_roles };
  return { ...fallbacks, ...guards };
}
