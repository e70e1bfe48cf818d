//! Generates a small random catalog, which may use any feature of the format.

use rolewright_domain::model::catalog::file::{
    BaseRoleFile, BuiltinRoleFile, CatalogFile, LegacyMappingFile, PermissionFile, ResourceTypeFile,
    SectionFile, SubsectionFile,
};
use rolewright_domain::model::catalog::{Operation, ResourceOperation};
use rolewright_domain::model::grants::{Entries, RoleOwner, Validity};
use rolewright_domain::model::reach::{Division, Ownership};
use rolewright_domain::model::role::Assigned;
use rolewright_domain::{Catalog, Reach};

use super::Rng;
use super::roles::{extended, names_and_reaches};

pub const TAG: &str = "public";
/// A built-in role that holds just [`CONSOLE`].
pub const OFFICE: &str = "office";
/// The capability that most guards name, so that most commands get as far as the escalation check.
const CONSOLE: &str = "console:use";
/// One name is a prefix of the other, to catch a pattern that matches part of a segment.
const TYPES: [&str; 2] = ["site", "sites"];
const BASE_ROLES: [&str; 3] = ["CHIEF", "MANAGER", "MEMBER"];

pub fn catalog(rng: &mut Rng) -> CatalogFile {
    let base_roles: &[&str] = if rng.chance(35) { &BASE_ROLES } else { &[] };
    let permissions = permissions(rng, base_roles);
    let mut file = CatalogFile {
        name: "random".into(),
        resource_types: TYPES.iter().map(|name| resource_type(rng, name, &permissions)).collect(),
        base_roles: (base_roles.iter())
            .map(|&name| BaseRoleFile { name: name.into(), ..BaseRoleFile::default() })
            .collect(),
        guards: guards(rng, &permissions),
        sections: vec![SectionFile {
            name: "all".into(),
            subsections: vec![SubsectionFile {
                name: "all".into(),
                permissions,
                ..SubsectionFile::default()
            }],
            ..SectionFile::default()
        }],
        ..CatalogFile::default()
    };
    let so_far = Catalog::compile(&file).unwrap();
    file.roles = builtin_roles(rng, &so_far);
    for kind in &mut file.resource_types {
        kind.creator_role = rng.maybe(50, |_| format!("{}_keeper", kind.name));
    }
    file.base_roles = base_roles.iter().map(|name| base_role(rng, &so_far, name)).collect();
    file.legacy = (!base_roles.is_empty()).then(|| legacy(rng, &so_far));
    file
}

fn permissions(rng: &mut Rng, base_roles: &[&str]) -> Vec<PermissionFile> {
    let capabilities = ["report:view", "report:export", "site:import"].map(|name| (name.to_owned(), None));
    let on = |kinds: &'static [&'static str], actions: &'static [&'static str]| {
        kinds
            .iter()
            .flat_map(move |&kind| actions.iter().map(move |action| (format!("{kind}:{action}"), Some(kind))))
    };
    let names = (capabilities.into_iter())
        .chain(on(&TYPES, &["view", "edit", "notes:read", "notes:list"]))
        .chain(on(&["user", "group"], &["view", "edit"]))
        .chain(on(&["organization"], &["view"]));
    // Some catalogs have no links between permissions, and in others nearly every permission has one.
    let link_percent = rng.pick([0, 20, 20, 40]);
    let mut permissions: Vec<PermissionFile> = Vec::new();
    for (name, kind) in names {
        // Links point only to earlier permissions, so there are no cycles.
        let of = |kind: Option<&'static str>| {
            permissions
                .iter()
                .filter(move |other| other.resource.as_deref() == kind)
                .map(|other| other.name.clone())
        };
        let needed_kind = kind.filter(|_| rng.chance(75));
        let permission = PermissionFile {
            name,
            resource: kind.map(str::to_owned),
            depends_on: rng.maybe(2 * link_percent, |rng| rng.any(of(needed_kind))).flatten(),
            replaced_by: rng.maybe(link_percent, |rng| rng.any(of(kind))).flatten(),
            feature: rng.maybe(20, |rng| rng.pick(["basic", "premium"]).into()),
            assignable: Some(!rng.chance(link_percent / 2)),
            disabled_for_roles: rng.some(link_percent / 2, base_roles.iter().map(|&name| name.into())),
            ..PermissionFile::default()
        };
        permissions.push(permission);
    }
    permissions.push(PermissionFile { name: CONSOLE.into(), ..PermissionFile::default() });
    permissions
}

/// A random guard: usually the console capability, sometimes a permission on the type, and rarely none.
fn guard(rng: &mut Rng, permissions: &[PermissionFile], kind: &str) -> Option<String> {
    let on_kind = permissions.iter().filter(|permission| permission.resource.as_deref() == Some(kind));
    match rng.below(30) {
        0 => None,
        1..4 => Some(rng.pick(on_kind).name.clone()),
        _ => Some(CONSOLE.into()),
    }
}

fn guards(rng: &mut Rng, permissions: &[PermissionFile]) -> indexmap::IndexMap<Operation, String> {
    use Operation::*;
    let on_users = [AssignRoles, ReadUsers, CreateUsers, UpdateUsers, DeleteUsers, UpdateProfile];
    let on_groups = [AssignGroupRoles, ReadGroups, CreateGroups, UpdateGroups, ManageMembers];
    let others = [ReadRoles, ManageRoles, ReadOrganization, UpdateOrganization, ReadAudit, ManageKeys];
    (on_users.map(|operation| (operation, "user")).into_iter())
        .chain(on_groups.map(|operation| (operation, "group")))
        .chain(others.map(|operation| (operation, "organization")))
        .filter_map(|(operation, kind)| Some((operation, guard(rng, permissions, kind)?)))
        .collect()
}

fn resource_type(rng: &mut Rng, name: &str, permissions: &[PermissionFile]) -> ResourceTypeFile {
    use Ownership::{Group, Organization, User, UserAndGroup};
    use ResourceOperation::*;
    ResourceTypeFile {
        name: name.into(),
        ownership: rng.pick([
            User,
            User,
            UserAndGroup,
            UserAndGroup,
            Group,
            Group,
            Organization,
            Ownership::None,
        ]),
        division: rng.pick([Division::Below, Division::Above]),
        guards: ([Read, Create, Update, Delete, Assign, Share].into_iter())
            .filter_map(|operation| Some((operation, guard(rng, permissions, name)?)))
            .collect(),
        label: None,
        plural: None,
        owner_property: None,
        creator_role: None,
    }
}

fn builtin_roles(rng: &mut Rng, catalog: &Catalog) -> Vec<BuiltinRoleFile> {
    let role = |rng: &mut Rng, api_id: &str, resource: Option<&str>, size: u32| {
        let entries = extended(rng, catalog.validity(RoleOwner::Vendor, resource), Entries::new(), size);
        let (permissions, reach) = names_and_reaches(&entries);
        BuiltinRoleFile {
            api_id: api_id.into(),
            name: api_id.into(),
            resource: resource.map(str::to_owned),
            permissions,
            reach,
            editable: true,
            ..BuiltinRoleFile::default()
        }
    };
    let mut roles = vec![
        BuiltinRoleFile { permissions: vec![CONSOLE.into()], editable: false, ..role(rng, OFFICE, None, 0) },
        BuiltinRoleFile { editable: false, ..role(rng, "senior", None, 10) },
        role(rng, "manager", None, 4),
        role(rng, "member", None, 2),
    ];
    roles.extend(TYPES.map(|kind| role(rng, &format!("{kind}_keeper"), Some(kind), 2)));
    let by_system =
        [("owner", Assigned::Owner), ("everyone", Assigned::Everyone), ("starter", Assigned::Default)];
    for (api_id, how) in rng.some(35, by_system) {
        roles.push(BuiltinRoleFile { assigned: Some(how), ..role(rng, api_id, None, 2) });
    }
    roles
}

fn base_role(rng: &mut Rng, catalog: &Catalog, name: &str) -> BaseRoleFile {
    let is_chief = name == BASE_ROLES[0];
    // Switching activates every prepared role, so it usually takes a user who holds every permission.
    let holds_all = is_chief && rng.chance(45);
    let default_reach = if holds_all { Reach::System } else { rng.pick(Reach::ALL) };
    let validity = Validity {
        unstated: Some(default_reach),
        may_state_reach: true,
        ..catalog.validity(RoleOwner::Vendor, None)
    };
    let first = if holds_all { "*" } else { CONSOLE };
    let start = Entries::from_iter(rng.maybe(90, |_| (first.to_owned(), None)));
    let (permissions, reach) =
        names_and_reaches(&extended(rng, validity, start, if is_chief && !holds_all { 12 } else { 2 }));
    BaseRoleFile {
        name: name.into(),
        default_reach: Some(default_reach),
        permissions,
        reach,
        builtin_role: (!is_chief).then(|| name.to_lowercase()),
        assigns: rng.some(80, BASE_ROLES.map(str::to_owned)),
        only_tagged: rng.maybe(20, |_| TAG.into()).filter(|_| !holds_all),
        ..BaseRoleFile::default()
    }
}

fn legacy(rng: &mut Rng, catalog: &Catalog) -> LegacyMappingFile {
    let under = |branch: &'static str| {
        let names = catalog.permissions().map(|permission| permission.name.clone());
        names.filter(move |name| name.starts_with(branch))
    };
    LegacyMappingFile {
        field_roles: BASE_ROLES[1..].iter().map(|&name| name.into()).collect(),
        fields: ["city", "phone"].map(str::to_owned).into_iter().zip(under("site:notes:")).collect(),
        pages: [("REPORTS", "report:"), ("SITES", "sites:")]
            .map(|(page, branch)| (page.to_owned(), rng.some(60, under(branch))))
            .into(),
        ..LegacyMappingFile::default()
    }
}
