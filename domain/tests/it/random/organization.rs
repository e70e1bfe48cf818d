//! A small organization, as the file that founds it.

use rolewright_domain::Catalog;
use rolewright_domain::files::organization::{
    AssignmentFile, GroupFile, LegacyFile, OrganizationFile, ResourceFile, RoleFile, ShareFile, UserFile,
};
use rolewright_domain::model::catalog::ResourceType;
use rolewright_domain::model::grants::{Entries, RoleOwner};
use rolewright_domain::model::legacy::DisabledFields;

use super::catalog::{OFFICE, TAG};
use super::roles::{extended, spelled_out};
use super::{CLERK, Dice, ENDINGS};

// Every organization uses the same names, so that a look-up in the wrong one finds something.
const USERS: [&str; 5] = [CLERK, "ana", "ben", "cy", "dee"];
const GROUPS: [&str; 4] = ["A", "B", "C", "D"];
const CUSTOM_ROLES: [&str; 3] = ["one", "two", "three"];

pub fn organization(dice: &mut Dice, catalog: &Catalog, alias: &str) -> OrganizationFile {
    let legacy = (catalog.legacy.is_some() && dice.chance(55)).then(|| LegacyFile {
        can_switch: Some(dice.chance(90)),
        switched: Some(dice.chance(40)),
        disabled_fields: Some(disabled_fields(dice, catalog)),
        ends_at: None,
    });
    let mut roles: Vec<RoleFile> =
        CUSTOM_ROLES.iter().map(|api_id| role(dice, catalog, api_id, None)).collect();
    for kind in catalog.declared_types() {
        roles.push(role(dice, catalog, &format!("{}_guest", kind.name), Some(&kind.name)));
    }
    for builtin in dice.some(25, catalog.builtin_roles().filter(|role| !role.is_locked())) {
        roles.push(role(dice, catalog, &builtin.api_id, builtin.resource.as_deref()));
    }
    let group = |(position, name): (usize, &&str)| GroupFile {
        name: (*name).into(),
        parent: dice.maybe(70, |dice| dice.any(&GROUPS[..position]).map(|&parent| parent.into())),
        roles: Some(assignments(dice, 10)),
    };
    let groups = GROUPS.iter().enumerate().map(group).collect();
    let records = catalog.declared_types().flat_map(|kind| ["1", "2", "3"].map(|id| (kind, id)));
    OrganizationFile {
        alias: alias.into(),
        features: dice.maybe(40, |dice| Some(dice.some(50, catalog.features.iter().cloned()))),
        system: Some(dice.chance(15)),
        users: USERS.iter().map(|name| user(dice, catalog, name)).collect(),
        resources: records.map(|(kind, id)| resource(dice, kind, id)).collect(),
        legacy,
        roles,
        groups,
        ..OrganizationFile::default()
    }
}

pub fn disabled_fields(dice: &mut Dice, catalog: &Catalog) -> DisabledFields {
    let Some(mapping) = &catalog.legacy else { return DisabledFields::new() };
    let of_role =
        |role: &String| (role.clone(), dice.some(40, mapping.fields.keys().cloned()).into_iter().collect());
    mapping.field_roles.iter().map(of_role).collect()
}

pub fn sidebar_pages(dice: &mut Dice, catalog: &Catalog) -> Option<Vec<String>> {
    catalog.legacy.as_ref().map(|mapping| dice.some(60, mapping.pages.keys().cloned()))
}

pub fn ending(dice: &mut Dice) -> Option<String> {
    dice.maybe(20, |dice| dice.pick(ENDINGS).into())
}

fn role(dice: &mut Dice, catalog: &Catalog, api_id: &str, resource: Option<&str>) -> RoleFile {
    let size = dice.below(if resource.is_some() { 3 } else { 5 });
    let entries = extended(dice, catalog.validity(RoleOwner::Organization, resource), Entries::new(), size);
    let (permissions, reach) = spelled_out(&entries);
    RoleFile {
        api_id: api_id.into(),
        name: Some(api_id.into()),
        resource: resource.map(str::to_owned),
        permissions: Some(permissions),
        reach: Some(reach),
        ..RoleFile::default()
    }
}

fn assignments(dice: &mut Dice, percent: u32) -> Vec<AssignmentFile> {
    let chosen = dice.some(percent, CUSTOM_ROLES.into_iter().chain(["senior", "manager", "member"]));
    let assign = |role: &str| match ending(dice) {
        Some(until) => AssignmentFile::Temporary { role: role.into(), until },
        None => AssignmentFile::Lasting(role.into()),
    };
    chosen.into_iter().map(assign).collect()
}

fn user(dice: &mut Dice, catalog: &Catalog, name: &str) -> UserFile {
    let is_clerk = name == CLERK;
    // The first base role is the strongest, and it takes that much to switch.
    let base =
        if is_clerk && dice.chance(30) { catalog.base_roles.first() } else { dice.any(&catalog.base_roles) };
    let takes_roles = base.is_none_or(|base| base.is_customizable());
    let mut roles = assignments(dice, if is_clerk { 65 } else { 15 });
    if is_clerk || dice.chance(25) {
        roles.push(AssignmentFile::Lasting(OFFICE.into()));
    }
    UserFile {
        email: format!("{name}@example.com"),
        external_id: Some(Some(name.into())),
        role: base.map(|base| base.name.clone()),
        custom_role: dice.maybe(20, |dice| Some(dice.pick(CUSTOM_ROLES).into())).filter(|_| takes_roles),
        roles: takes_roles.then_some(roles),
        groups: Some(dice.some(30, GROUPS.map(str::to_owned))),
        sidebar_pages: dice.maybe(40, |dice| sidebar_pages(dice, catalog)),
        disabled: Some(!is_clerk && dice.chance(12)),
        ..UserFile::default()
    }
}

fn resource(dice: &mut Dice, kind: &ResourceType, id: &str) -> ResourceFile {
    let to_users = dice.some(15, USERS).into_iter().map(|user| (Some(user.to_owned()), None));
    let to_groups = dice.some(10, GROUPS).into_iter().map(|group| (None, Some(group.to_owned())));
    let share = |(user, group)| {
        let role = format!("{}_{}", kind.name, dice.pick(["keeper", "guest"]));
        ShareFile { user, group, role, until: ending(dice) }
    };
    ResourceFile {
        kind: kind.name.clone(),
        id: id.into(),
        shares: Some(to_users.chain(to_groups).map(share).collect()),
        owners: Some(dice.some(22, USERS.map(str::to_owned))),
        groups: Some(dice.some(22, GROUPS.map(str::to_owned))),
        tags: Some(dice.some(35, [TAG.to_owned()])),
        ..ResourceFile::default()
    }
}
