//! A naive evaluator, written straight from the documented rules with no concern for speed. Property tests
//! compare the real one against it.
//!
//! It reads only the catalog's file and exported organizations, and shares no decision code with the real
//! evaluator.

use rolewright_domain::files::organization::{AssignmentFile, OrganizationFile, ShareFile, UserFile};
use rolewright_domain::model::catalog::file::{BaseRoleFile, CatalogFile, PermissionFile};
use rolewright_domain::model::reach::{Division, Ownership};
use rolewright_domain::model::role::Assigned;
use rolewright_domain::{Reach, Timestamp};

/// A resource. Users are named by email, and groups by name.
#[derive(Clone)]
pub struct Record<'a> {
    pub organization: &'a OrganizationFile,
    pub kind: String,
    pub id: String,
    pub owners: Vec<String>,
    pub groups: Vec<String>,
    pub tags: Vec<String>,
    pub shares: Vec<ShareFile>,
}

fn list<T>(items: &Option<Vec<T>>) -> &[T] {
    items.as_deref().unwrap_or_default()
}

impl<'a> Record<'a> {
    pub fn bare(organization: &'a OrganizationFile, kind: &str, id: &str) -> Self {
        let (kind, id) = (kind.into(), id.into());
        Self { organization, kind, id, owners: vec![], groups: vec![], tags: vec![], shares: vec![] }
    }

    pub fn all_in(organization: &'a OrganizationFile) -> Vec<Self> {
        let bare = |kind: &str, id: &str| Self::bare(organization, kind, id);
        let users = (organization.users.iter())
            .map(|user| Self { owners: vec![user.email.clone()], ..bare("user", &user.email) });
        let groups = (organization.groups.iter())
            .map(|group| Self { groups: vec![group.name.clone()], ..bare("group", &group.name) });
        let resources = organization.resources.iter().map(|resource| Self {
            owners: list(&resource.owners).to_vec(),
            groups: list(&resource.groups).to_vec(),
            tags: list(&resource.tags).to_vec(),
            shares: list(&resource.shares).to_vec(),
            ..bare(&resource.kind, &resource.id)
        });
        users.chain(groups).chain(resources).chain([bare("organization", &organization.alias)]).collect()
    }
}

/// A role's names and patterns, each with its stated reach.
struct Contents<'a> {
    entries: Vec<(&'a str, Option<Reach>)>,
    by_vendor: bool,
}

impl<'a> Contents<'a> {
    fn new(names: &'a [String], reach: impl Fn(&str) -> Option<Reach>, by_vendor: bool) -> Self {
        Self { entries: names.iter().map(|name| (name.as_str(), reach(name))).collect(), by_vendor }
    }

    /// The stated reach of each entry that names or covers the permission.
    fn naming(&self, permission: &PermissionFile) -> Vec<Option<Reach>> {
        let names = |entry: &str| {
            let (asked, given): (Vec<_>, Vec<_>) =
                (permission.name.split(':').collect(), entry.split(':').collect());
            match given.split_last() {
                Some((&"*", branch)) => {
                    asked.len() > branch.len()
                        && asked.starts_with(branch)
                        && (self.by_vendor || permission.assignable != Some(false))
                }
                _ => asked == given,
            }
        };
        self.entries.iter().filter(|(entry, _)| names(entry)).map(|&(_, reach)| reach).collect()
    }
}

/// The reference evaluator for one user at one time.
pub struct Reference<'a> {
    pub catalog: &'a CatalogFile,
    pub organization: &'a OrganizationFile,
    pub user: &'a UserFile,
    pub now: Timestamp,
}

impl Reference<'_> {
    pub fn permission(&self, name: &str) -> &PermissionFile {
        let subsections = self.catalog.sections.iter().flat_map(|section| &section.subsections);
        subsections.flat_map(|one| &one.permissions).find(|one| one.name == name).unwrap()
    }

    pub fn allows(&self, name: &str, record: &Record<'_>) -> bool {
        let permission = self.permission(name);
        let plan = self.organization.features.as_ref().and_then(Option::as_ref);
        self.user.disabled != Some(true)
            && permission.feature.iter().all(|feature| plan.is_none_or(|plan| plan.contains(feature)))
            && permission.resource.iter().all(|kind| *kind == record.kind)
            && permission.depends_on.iter().all(|needed| self.allows(needed, record))
            && (self.is_open(permission)
                || self.by_base_role(permission, record)
                || self.by_other_grant(permission, record)
                || permission.replaced_by.iter().any(|newer| self.allows(newer, record)))
    }

    pub fn in_legacy_mode(&self) -> bool {
        self.organization.legacy.as_ref().is_some_and(|legacy| legacy.switched != Some(true))
    }

    fn in_system_organization(&self) -> bool {
        self.organization.system == Some(true)
    }

    fn is_open(&self, permission: &PermissionFile) -> bool {
        !self.in_system_organization()
            && permission.resource.as_ref().is_some_and(|kind| self.kind(kind).0 == Ownership::None)
    }

    fn kind(&self, name: &str) -> (Ownership, Division) {
        match (name, self.catalog.resource_types.iter().find(|kind| kind.name == name)) {
            (_, Some(kind)) => (kind.ownership, kind.division),
            ("user", None) => (Ownership::User, Division::Below),
            ("group", None) => (Ownership::Group, Division::Below),
            _ => (Ownership::Organization, Division::Below),
        }
    }

    pub fn base_role(&self) -> Option<&BaseRoleFile> {
        self.catalog.base_roles.iter().find(|base| Some(&base.name) == self.user.role.as_ref())
    }

    fn by_base_role(&self, permission: &PermissionFile, record: &Record<'_>) -> bool {
        let Some(base) = self.base_role() else { return false };
        let contents = Contents::new(&base.permissions, |name| base.reach.get(name).copied(), true);
        (permission.resource.is_none() || base.only_tagged.iter().all(|tag| record.tags.contains(tag)))
            && self.gives(&contents, permission, record)
    }

    fn by_other_grant(&self, permission: &PermissionFile, record: &Record<'_>) -> bool {
        let base = self.base_role();
        if base.is_some_and(|base| {
            base.builtin_role.is_none() || permission.disabled_for_roles.contains(&base.name)
        }) {
            return false;
        }
        let builtin = base.and_then(|base| base.builtin_role.as_deref());
        if self.in_legacy_mode() {
            return !self.legacy_withholds(&permission.name)
                && self.gives(&self.default_of(builtin.unwrap()), permission, record);
        }
        let main = self.user.custom_role.as_ref().and_then(Option::as_deref).or(builtin);
        let everyones = (self.catalog.roles.iter())
            .filter(|role| role.assigned == Some(Assigned::Everyone))
            .map(|role| role.api_id.as_str());
        let groups = self.organization.groups.iter().filter(|group| self.is_in(&group.name));
        let assigned = list(&self.user.roles).iter().chain(groups.flat_map(|group| list(&group.roles)));
        let assigned = assigned.filter_map(|assignment| match assignment {
            AssignmentFile::Lasting(role) => Some(role.as_str()),
            AssignmentFile::Temporary { role, until } => self.is_before(until).then_some(role.as_str()),
        });
        let mut roles = main.into_iter().chain(everyones).chain(assigned);
        roles.any(|api_id| self.gives(&self.role(api_id), permission, record))
            || self.by_share(permission, record)
    }

    fn by_share(&self, permission: &PermissionFile, record: &Record<'_>) -> bool {
        let counts = |share: &ShareFile| {
            (share.user.as_ref() == Some(&self.user.email)
                || share.group.iter().any(|group| self.is_in(group)))
                && share.until.iter().all(|until| self.is_before(until))
                && !self.role(&share.role).naming(permission).is_empty()
        };
        permission.resource.is_some()
            && record.organization.alias == self.organization.alias
            && !self.in_system_organization()
            && record.shares.iter().any(counts)
    }

    pub fn legacy_withholds(&self, name: &String) -> bool {
        let mapping = self.catalog.legacy.as_ref().unwrap();
        let disabled = self.organization.legacy.as_ref().and_then(|legacy| legacy.disabled_fields.as_ref());
        let mut fields =
            disabled.and_then(|disabled| disabled.get(self.user.role.as_ref()?)).into_iter().flatten();
        let pages = self.user.sidebar_pages.as_ref().and_then(Option::as_ref);
        let mut lacking =
            mapping.pages.iter().filter(|(page, _)| pages.is_some_and(|own| !own.contains(page)));
        fields.any(|field| mapping.fields[field] == *name) || lacking.any(|(_, names)| names.contains(name))
    }

    fn default_of(&self, api_id: &str) -> Contents<'_> {
        let role = self.catalog.roles.iter().find(|role| role.api_id == api_id).unwrap();
        Contents::new(&role.permissions, |name| role.reach.get(name).copied(), true)
    }

    fn role(&self, api_id: &str) -> Contents<'_> {
        match self.organization.roles.iter().find(|role| role.api_id == api_id) {
            Some(role) => {
                let reach = |name: &str| role.reach.as_ref()?.get(name).copied();
                let stated = Contents::new(list(&role.permissions), reach, false);
                // An export may state a built-in role at its default, which does not override it.
                let builtin = self.catalog.roles.iter().any(|role| role.api_id == api_id);
                let default = builtin.then(|| self.default_of(api_id));
                default.filter(|default| default.entries == stated.entries).unwrap_or(stated)
            }
            None => self.default_of(api_id),
        }
    }

    fn gives(&self, role: &Contents<'_>, permission: &PermissionFile, record: &Record<'_>) -> bool {
        let default = self.base_role().and_then(|base| base.default_reach).unwrap_or(Reach::Organization);
        let mut reaches = role.naming(permission).into_iter().map(|stated| stated.unwrap_or(default));
        reaches.any(|reach| permission.resource.is_none() || self.covers(reach, record))
    }

    fn covers(&self, reach: Reach, record: &Record<'_>) -> bool {
        let (ownership, division) = self.kind(&record.kind);
        let offered = match ownership {
            Ownership::User | Ownership::UserAndGroup => true,
            Ownership::Group => reach != Reach::Own,
            Ownership::Organization => matches!(reach, Reach::Organization | Reach::System),
            Ownership::None => reach == Reach::System,
        };
        if !offered || reach == Reach::System {
            return offered;
        }
        if self.in_system_organization() || record.organization.alias != self.organization.alias {
            return false;
        }
        let owners = self.organization.users.iter().filter(|user| record.owners.contains(&user.email));
        let of_owners = owners.filter(|_| ownership == Ownership::User).flat_map(|owner| list(&owner.groups));
        let mut places = record.groups.iter().chain(of_owners);
        let in_division = |place: &String| {
            list(&self.user.groups).iter().any(|own| match division {
                Division::Below => self.is_at_or_below(place, own),
                Division::Above => self.is_at_or_below(own, place),
            })
        };
        let owns = record.owners.contains(&self.user.email);
        match reach {
            Reach::Own => owns,
            Reach::Group => owns || places.any(|place| self.is_in(place)),
            Reach::Division => owns || places.any(in_division),
            Reach::Organization | Reach::System => true,
        }
    }

    fn is_at_or_below(&self, lower: &str, upper: &str) -> bool {
        let group = self.organization.groups.iter().find(|group| group.name == lower).unwrap();
        lower == upper || group.parent.iter().flatten().any(|parent| self.is_at_or_below(parent, upper))
    }

    fn is_in(&self, group: &String) -> bool {
        list(&self.user.groups).contains(group)
    }

    fn is_before(&self, until: &str) -> bool {
        self.now < until.parse().unwrap()
    }
}
