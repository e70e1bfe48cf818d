//! Generates a small random organization, as an organization file.

use rolewright_domain::Catalog;
use rolewright_domain::files::organization::{
    AssignmentFile, GroupFile, LegacyFile, OrganizationFile, ResourceFile, RoleFile, ShareFile, UserFile,
};
use rolewright_domain::model::catalog::ResourceType;
use rolewright_domain::model::grants::{Entries, RoleOwner};
use rolewright_domain::model::legacy::DisabledFields;

use super::catalog::{OFFICE, TAG};
use super::roles::{extended, names_and_reaches};
use super::{CLERK, EXPIRIES, Rng};

// Every organization uses the same names, so that a lookup in the wrong one finds a record and shows up as a
// bug.
const USERS: [&str; 5] = [CLERK, "ana", "ben", "cy", "dee"];
const GROUPS: [&str; 4] = ["A", "B", "C", "D"];
const CUSTOM_ROLES: [&str; 3] = ["one", "two", "three"];

pub fn organization(rng: &mut Rng, catalog: &Catalog, alias: &str) -> OrganizationFile {
    let legacy = (catalog.legacy.is_some() && rng.chance(55)).then(|| LegacyFile {
        can_switch: Some(rng.chance(90)),
        switched: Some(rng.chance(40)),
        disabled_fields: Some(disabled_fields(rng, catalog)),
        ends_at: None,
    });
    let mut roles: Vec<RoleFile> =
        CUSTOM_ROLES.iter().map(|api_id| role(rng, catalog, api_id, None)).collect();
    for kind in catalog.declared_types() {
        roles.push(role(rng, catalog, &format!("{}_guest", kind.name), Some(&kind.name)));
    }
    for builtin in rng.some(25, catalog.builtin_roles().filter(|role| !role.is_locked())) {
        roles.push(role(rng, catalog, &builtin.api_id, builtin.resource.as_deref()));
    }
    let group = |(position, name): (usize, &&str)| GroupFile {
        name: (*name).into(),
        parent: rng.maybe(70, |rng| rng.any(&GROUPS[..position]).map(|&parent| parent.into())),
        roles: Some(assignments(rng, 10)),
    };
    let groups = GROUPS.iter().enumerate().map(group).collect();
    let records = catalog.declared_types().flat_map(|kind| ["1", "2", "3"].map(|id| (kind, id)));
    OrganizationFile {
        alias: alias.into(),
        features: rng.maybe(40, |rng| Some(rng.some(50, catalog.features.iter().cloned()))),
        system: Some(rng.chance(15)),
        users: USERS.iter().map(|name| user(rng, catalog, name)).collect(),
        resources: records.map(|(kind, id)| resource(rng, kind, id)).collect(),
        legacy,
        roles,
        groups,
        ..OrganizationFile::default()
    }
}

pub fn disabled_fields(rng: &mut Rng, catalog: &Catalog) -> DisabledFields {
    let Some(mapping) = &catalog.legacy else { return DisabledFields::new() };
    let of_role =
        |role: &String| (role.clone(), rng.some(40, mapping.fields.keys().cloned()).into_iter().collect());
    mapping.field_roles.iter().map(of_role).collect()
}

pub fn sidebar_pages(rng: &mut Rng, catalog: &Catalog) -> Option<Vec<String>> {
    catalog.legacy.as_ref().map(|mapping| rng.some(60, mapping.pages.keys().cloned()))
}

pub fn expiry(rng: &mut Rng) -> Option<String> {
    rng.maybe(20, |rng| rng.pick(EXPIRIES).into())
}

fn role(rng: &mut Rng, catalog: &Catalog, api_id: &str, resource: Option<&str>) -> RoleFile {
    let size = rng.below(if resource.is_some() { 3 } else { 5 });
    let entries = extended(rng, catalog.validity(RoleOwner::Organization, resource), Entries::new(), size);
    let (permissions, reach) = names_and_reaches(&entries);
    RoleFile {
        api_id: api_id.into(),
        name: Some(api_id.into()),
        resource: resource.map(str::to_owned),
        permissions: Some(permissions),
        reach: Some(reach),
        ..RoleFile::default()
    }
}

fn assignments(rng: &mut Rng, percent: u32) -> Vec<AssignmentFile> {
    let chosen = rng.some(percent, CUSTOM_ROLES.into_iter().chain(["senior", "manager", "member"]));
    let assign = |role: &str| match expiry(rng) {
        Some(until) => AssignmentFile::Temporary { role: role.into(), until },
        None => AssignmentFile::Lasting(role.into()),
    };
    chosen.into_iter().map(assign).collect()
}

fn user(rng: &mut Rng, catalog: &Catalog, name: &str) -> UserFile {
    let is_clerk = name == CLERK;
    // The first base role is the strongest, and the clerk needs it to be able to switch.
    let base =
        if is_clerk && rng.chance(30) { catalog.base_roles.first() } else { rng.any(&catalog.base_roles) };
    let takes_roles = base.is_none_or(|base| base.is_customizable());
    let mut roles = assignments(rng, if is_clerk { 65 } else { 15 });
    if is_clerk || rng.chance(25) {
        roles.push(AssignmentFile::Lasting(OFFICE.into()));
    }
    UserFile {
        email: format!("{name}@example.com"),
        external_id: Some(Some(name.into())),
        role: base.map(|base| base.name.clone()),
        custom_role: rng.maybe(20, |rng| Some(rng.pick(CUSTOM_ROLES).into())).filter(|_| takes_roles),
        roles: takes_roles.then_some(roles),
        groups: Some(rng.some(30, GROUPS.map(str::to_owned))),
        sidebar_pages: rng.maybe(40, |rng| sidebar_pages(rng, catalog)),
        disabled: Some(!is_clerk && rng.chance(12)),
        ..UserFile::default()
    }
}

fn resource(rng: &mut Rng, kind: &ResourceType, id: &str) -> ResourceFile {
    let to_users = rng.some(15, USERS).into_iter().map(|user| (Some(user.to_owned()), None));
    let to_groups = rng.some(10, GROUPS).into_iter().map(|group| (None, Some(group.to_owned())));
    let share = |(user, group)| {
        let role = format!("{}_{}", kind.name, rng.pick(["keeper", "guest"]));
        ShareFile { user, group, role, until: expiry(rng) }
    };
    ResourceFile {
        kind: kind.name.clone(),
        id: id.into(),
        shares: Some(to_users.chain(to_groups).map(share).collect()),
        owners: Some(rng.some(22, USERS.map(str::to_owned))),
        groups: Some(rng.some(22, GROUPS.map(str::to_owned))),
        tags: Some(rng.some(35, [TAG.to_owned()])),
        ..ResourceFile::default()
    }
}
