//! A product's permissions, resource types and built-in roles, checked and indexed.

mod compile;
pub mod file;
mod index;
mod operation;

use std::sync::Arc;

use foldhash::HashMap;
use indexmap::{IndexMap, IndexSet};

use self::file::Labels;
pub use self::operation::{Operation, ResourceOperation};
use super::grants::{Entries, Grants, RoleOwner, Validity};
use super::reach::{Division, Ownership, Reach};
use super::role::{Assigned, Role, RoleId};
use crate::support::message::{Message, Noun, Term};
use crate::support::names::PermissionName;

/// A position in one catalog. It is never stored: records name permissions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PermissionId(u32);

impl PermissionId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResourceTypeId(u32);

impl ResourceTypeId {
    pub const USER: Self = Self(0);
    pub const GROUP: Self = Self(1);
    pub const ORGANIZATION: Self = Self(2);

    /// Whether it is one of the three that every catalog has, whose records are not stored as resources.
    pub fn is_intrinsic(self) -> bool {
        self <= Self::ORGANIZATION
    }
}

#[derive(Debug)]
pub struct Permission {
    pub id: PermissionId,
    pub name: String,
    pub label: String,
    pub description: String,
    pub order: i64,
    pub feature: Option<String>,
    pub depends_on: Option<PermissionId>,
    pub replaced_by: Option<PermissionId>,
    pub disabled_for_roles: Vec<String>,
    pub assignable: bool,
    /// `None` makes it a capability.
    pub resource: Option<ResourceTypeId>,
    pub legacy_field: Option<String>,
    pub legacy_page: Option<String>,
}

impl Permission {
    /// The phrase by which a message refers to it: its label and its name.
    pub fn term(&self) -> Message {
        self.as_term().into()
    }

    /// The English text of [`Self::term`].
    pub fn mention(&self) -> String {
        self.as_term().to_string()
    }

    fn as_term(&self) -> Term {
        Term::Permission { name: PermissionName::from(&self.name), label: self.label.clone() }
    }
}

#[derive(Debug)]
pub struct Section {
    pub name: String,
    pub label: String,
    pub order: i64,
    /// The columns of a grid with their labels, by [`Permission::action`]. Empty for a tree.
    pub actions: IndexMap<String, String>,
    pub subsections: Vec<Subsection>,
}

#[derive(Debug)]
pub struct Subsection {
    pub name: String,
    pub label: String,
    pub order: i64,
    pub permissions: Vec<PermissionId>,
}

#[derive(Debug)]
pub struct ResourceType {
    pub id: ResourceTypeId,
    pub name: String,
    pub label: String,
    pub plural: String,
    pub ownership: Ownership,
    pub owner_property: String,
    pub division: Division,
    pub creator_role: Option<RoleId>,
    pub guards: HashMap<ResourceOperation, PermissionId>,
}

impl ResourceType {
    /// Its label in lower case, for use inside a sentence.
    pub fn noun(&self) -> String {
        self.label.to_lowercase()
    }

    /// [`Self::noun`] as an argument of a message.
    pub fn term(&self) -> Noun {
        Noun::Labelled { label: self.noun() }
    }
}

#[derive(Debug)]
pub struct BaseRole {
    pub name: String,
    pub label: String,
    pub description: String,
    pub default_reach: Reach,
    pub entries: Entries,
    pub grants: Grants,
    pub builtin_role: Option<RoleId>,
    pub assigns: Vec<String>,
    pub only_tagged: Option<String>,
}

impl BaseRole {
    /// Whether any other role applies to its users.
    pub fn is_customizable(&self) -> bool {
        self.builtin_role.is_some()
    }
}

/// How the legacy controls translate into permissions.
#[derive(Debug, Default)]
pub struct LegacyMapping {
    pub field_roles: Vec<String>,
    pub fields: IndexMap<String, PermissionId>,
    pub pages: IndexMap<String, Vec<PermissionId>>,
    /// Every field is in exactly one.
    pub field_categories: IndexMap<String, Vec<String>>,
}

#[derive(Debug, Default)]
pub struct Catalog {
    pub name: String,
    pub label: String,
    pub description: String,
    pub sections: Vec<Section>,
    pub base_roles: Vec<BaseRole>,
    pub features: IndexSet<String>,
    pub legacy: Option<LegacyMapping>,
    pub labels: Labels,
    permissions: Vec<Permission>,
    permission_ids: HashMap<PermissionName, PermissionId>,
    /// Maps each former name of a permission to its current one.
    former_names: HashMap<PermissionName, PermissionName>,
    resource_types: Vec<ResourceType>,
    roles: IndexMap<RoleId, Arc<Role>, foldhash::fast::RandomState>,
    everyone: Vec<RoleId>,
    guards: HashMap<Operation, PermissionId>,
    has_base_roles: bool,
    index: index::Index,
}

impl Catalog {
    #[inline]
    pub fn permission(&self, id: PermissionId) -> &Permission {
        &self.permissions[id.index()]
    }

    #[inline]
    pub fn permission_named(&self, name: &str) -> Option<&Permission> {
        self.permission_ids.get(name).map(|&id| self.permission(id))
    }

    /// The permission that had this name in an earlier version. Only an upgrade goes by former names.
    pub fn permission_once_named(&self, name: &str) -> Option<&Permission> {
        self.permission_named(self.former_names.get(name)?)
    }

    #[inline]
    pub fn permissions(&self) -> impl ExactSizeIterator<Item = &Permission> + Clone {
        self.permissions.iter()
    }

    pub fn permissions_on(&self, kind: ResourceTypeId) -> impl Iterator<Item = &Permission> + Clone {
        self.permissions().filter(move |permission| permission.resource == Some(kind))
    }

    /// A permission, then what it depends on, and so on.
    pub fn dependency_chain<'a>(&'a self, first: &'a Permission) -> impl Iterator<Item = &'a Permission> {
        std::iter::successors(Some(first), |permission| permission.depends_on.map(|id| self.permission(id)))
    }

    /// A permission, then what replaces it, and so on. Holding any of them satisfies a check of the first.
    pub fn replacements<'a>(&'a self, first: &'a Permission) -> impl Iterator<Item = &'a Permission> {
        std::iter::successors(Some(first), |permission| permission.replaced_by.map(|id| self.permission(id)))
    }

    /// Every permission with its place, in the order in which they are shown.
    pub fn outline(&self) -> impl Iterator<Item = (&Section, &Subsection, &Permission)> {
        let subsections = self
            .sections
            .iter()
            .flat_map(|section| section.subsections.iter().map(move |one| (section, one)));
        subsections.flat_map(move |(section, subsection)| {
            subsection.permissions.iter().map(move |&id| (section, subsection, self.permission(id)))
        })
    }

    /// Whether the vendor means records of this type to be shared one by one.
    pub fn is_shareable(&self, kind: &ResourceType) -> bool {
        kind.guards.contains_key(&ResourceOperation::Share)
            || self.builtin_roles().any(|role| role.resource.as_ref() == Some(&kind.name))
    }

    #[inline]
    pub fn resource_type(&self, id: ResourceTypeId) -> &ResourceType {
        &self.resource_types[id.0 as usize]
    }

    #[inline]
    pub fn resource_type_named(&self, name: &str) -> Option<&ResourceType> {
        self.resource_types.iter().find(|kind| kind.name == name)
    }

    /// The types that the vendor declared, whose records are stored as resources.
    pub fn declared_types(&self) -> impl Iterator<Item = &ResourceType> + Clone {
        self.resource_types.iter().filter(|kind| !kind.id.is_intrinsic())
    }

    pub fn declared_type(&self, name: &str) -> Option<&ResourceType> {
        self.declared_types().find(|kind| kind.name == name)
    }

    /// A capability is held at any reach.
    #[inline]
    pub fn offers(&self, permission: &Permission, reach: Reach) -> bool {
        permission.resource.is_none_or(|kind| self.resource_type(kind).ownership.offers(reach))
    }

    /// The reaches that a role may state for a permission, the narrowest first.
    pub fn statable_reaches(&self, permission: &Permission) -> impl Iterator<Item = Reach> {
        let has_reach = permission.resource.is_some() && !self.has_base_roles;
        Reach::ALL.into_iter().filter(move |&reach| has_reach && self.offers(permission, reach))
    }

    pub fn base_role(&self, name: &str) -> Option<&BaseRole> {
        self.base_roles.iter().find(|base| base.name == name)
    }

    /// What a new user gets when no base role is named.
    pub fn narrowest_base_role(&self) -> Option<&BaseRole> {
        self.base_roles.iter().min_by_key(|base| (base.default_reach, base.grants.permissions().len()))
    }

    pub fn builtin_role(&self, id: &RoleId) -> Option<&Role> {
        self.roles.get(id).map(Arc::as_ref)
    }

    pub fn builtin_roles(&self) -> impl Iterator<Item = &Role> {
        self.roles.values().map(Arc::as_ref)
    }

    pub fn roles_assigned(&self, how: Assigned) -> impl Iterator<Item = &Role> {
        self.builtin_roles().filter(move |role| role.assigned == Some(how))
    }

    pub(crate) fn roles_of_everyone(&self) -> &[RoleId] {
        &self.everyone
    }

    /// The permission that an operation needs. An optional operation falls back on a wider one's guard.
    pub fn guard(&self, operation: Operation) -> Option<&Permission> {
        self.declared_guard(operation).or_else(|| {
            let (_, wider) = Operation::FALLBACKS.into_iter().find(|&(optional, _)| optional == operation)?;
            self.declared_guard(wider)
        })
    }

    /// The guard that the catalog file names for exactly this operation.
    pub(crate) fn declared_guard(&self, operation: Operation) -> Option<&Permission> {
        self.guards.get(&operation).map(|&id| self.permission(id))
    }

    /// Every operation that has a [guard](Self::guard), in no particular order.
    pub fn guards(&self) -> impl Iterator<Item = (Operation, &Permission)> {
        let optional = Operation::FALLBACKS.into_iter().map(|(optional, _)| optional);
        let undeclared = optional.filter(|operation| !self.guards.contains_key(operation));
        let operations = self.guards.keys().copied().chain(undeclared);
        operations.filter_map(|operation| Some((operation, self.guard(operation)?)))
    }

    /// The permission that a field of this type needs to be changed.
    pub fn field_permission(&self, kind: ResourceTypeId, field: &str) -> Option<&Permission> {
        let permission = self.permission(*self.legacy.as_ref()?.fields.get(field)?);
        (permission.resource == Some(kind)).then_some(permission)
    }

    /// The reach of a role's entry that states none, unless the holder's base role decides it.
    pub fn unstated_reach(&self) -> Option<Reach> {
        (!self.has_base_roles).then_some(Reach::Organization)
    }

    /// The rules for a role of this catalog, or a resource role on the type `resource`.
    pub fn validity<'a>(&'a self, author: RoleOwner, resource: Option<&'a str>) -> Validity<'a> {
        let unstated = self.unstated_reach().filter(|_| resource.is_none());
        Validity { catalog: self, author, unstated, may_state_reach: unstated.is_some(), resource }
    }
}
