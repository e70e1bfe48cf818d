//! [`Organization`]: an immutable, in-memory snapshot of one tenant, and the lookups that it offers.
//!
//! The data structures behind it are in `index/`, and `update.rs` keeps them consistent when a record is
//! written.

pub(crate) mod index;
mod list_versions;
mod look_alikes;
mod update;

use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;
use smol_str::SmolStr;

use self::index::cow_map::CowMap;
use self::index::entries::{ResourceEntry, UserEntry};
use self::index::group_tree::GroupTree;
use self::index::multimap::MultiMap;
use self::index::names::NameIndex;
use self::index::reach_cache::ReachCache;
use self::index::sorted_list::SortedList;
#[doc(hidden)]
pub use crate::compat::organization::*;
use crate::model::catalog::{BaseRole, Catalog, Permission, ResourceTypeId};
use crate::model::group::{Group, GroupId};
use crate::model::legacy::{Legacy, MigrationStatus};
use crate::model::reach::Ownership;
use crate::model::resource::{Holder, Resource, ResourceKey};
use crate::model::role::{Assigned, Role, RoleId};
use crate::model::settings;
use crate::model::user::{User, UserId};
use crate::support::text::{email_key, fold, folded, id_key, name_key};

/// A snapshot of one tenant: its settings, roles, users, groups and resources, with their indexes.
///
/// Snapshots share structure. Cloning one copies a few pointers, and changing a clone copies only the parts
/// that the change touches.
#[derive(Debug, Clone)]
pub struct Organization {
    /// The number of committed writes. A record's `version` is the revision that last wrote it.
    pub revision: u64,
    settings: Arc<settings::Settings>,
    catalog: Arc<Catalog>,

    // String keys are `SmolStr`s. One of up to 23 bytes is stored inline, which saves a decision a cache
    // miss.
    roles: CowMap<RoleId, Role>,
    role_api_ids: CowMap<SmolStr, RoleId>,
    role_names: NameIndex<RoleId>,

    pub(crate) users: CowMap<UserId, UserEntry>,
    pub(crate) users_by_name: SortedList<User, (String, UserId)>,
    emails: NameIndex<UserEntry>,
    external_ids: NameIndex<UserEntry>,
    /// The external ids that look like email addresses, by their [`email_key`]. A new email must not collide
    /// with one of these.
    external_addresses: MultiMap<String, UserId>,
    members: MultiMap<GroupId, UserId>,
    /// The users whose own record names each role.
    users_with_role: MultiMap<RoleId, UserId>,
    /// For each role, how many users hold it directly: as their main role, or in [`User::roles`].
    holder_counts: CowMap<RoleId, usize>,
    pub(crate) reach_cache: ReachCache,

    tree: GroupTree,
    pub(crate) groups_by_name: SortedList<Group, (String, GroupId)>,
    group_names: NameIndex<GroupId>,
    groups_with_role: MultiMap<RoleId, GroupId>,

    resources: Arc<Vec<ResourceTable>>,
    /// The resources that each user owns, and those that each group contains.
    held_resources: MultiMap<Holder, ResourceKey>,
    /// The resources that are shared with each user or group.
    shared_resources: MultiMap<Holder, ResourceKey>,
    /// The resources that have a share of each role.
    resources_with_role: MultiMap<RoleId, ResourceKey>,
    /// For each user or group, the revision that last changed its members or resources.
    list_versions: CowMap<Holder, u64>,
}

/// The resources of one type: by id for decisions, and in two sort orders for lists.
#[derive(Debug, Clone)]
pub(crate) struct ResourceTable {
    kind: Arc<str>,
    records: CowMap<SmolStr, ResourceEntry>,
    pub(crate) by_name: SortedList<Resource, (String, Arc<str>)>,
    pub(crate) by_id: SortedList<Resource, Arc<str>>,
}

impl ResourceTable {
    fn new(kind: Arc<str>) -> Self {
        Self {
            kind,
            records: CowMap::default(),
            by_name: SortedList::ordered_by(|resource| {
                (fold(resource.display_name()), resource.key.id.clone())
            }),
            by_id: SortedList::ordered_by(|resource| resource.key.id.clone()),
        }
    }
}

impl Organization {
    /// Creates a snapshot with no records, at revision 0.
    pub fn new(settings: settings::Settings, catalog: Arc<Catalog>) -> Self {
        Self {
            revision: 0,
            settings: Arc::new(settings),
            catalog,
            roles: CowMap::default(),
            role_api_ids: CowMap::default(),
            role_names: NameIndex::new(name_key),
            users: CowMap::default(),
            users_by_name: SortedList::ordered_by(|user| (fold(&user.display_name()), user.id)),
            emails: NameIndex::new(email_key),
            external_ids: NameIndex::new(id_key),
            external_addresses: MultiMap::default(),
            members: MultiMap::default(),
            users_with_role: MultiMap::default(),
            holder_counts: CowMap::default(),
            reach_cache: ReachCache::default(),
            tree: GroupTree::default(),
            groups_by_name: SortedList::ordered_by(|group| (fold(&group.name), group.id)),
            group_names: NameIndex::new(name_key),
            groups_with_role: MultiMap::default(),
            resources: Arc::default(),
            held_resources: MultiMap::default(),
            shared_resources: MultiMap::default(),
            resources_with_role: MultiMap::default(),
            list_versions: CowMap::default(),
        }
    }

    #[inline]
    pub fn id(&self) -> settings::OrganizationId {
        self.settings.id
    }

    #[inline]
    pub fn settings(&self) -> &Arc<settings::Settings> {
        &self.settings
    }

    #[inline]
    pub fn catalog(&self) -> &Arc<Catalog> {
        &self.catalog
    }

    pub fn has_feature(&self, feature: &str) -> bool {
        self.settings.has_feature(feature)
    }

    /// The features of the organization's plan, in the catalog's order.
    pub fn features(&self) -> impl Iterator<Item = &String> {
        self.catalog.features.iter().filter(|feature| self.has_feature(feature))
    }

    /// Whether the organization's plan has the feature that `permission` needs, if it needs one.
    #[inline]
    pub fn plan_includes(&self, permission: &Permission) -> bool {
        permission.feature.as_deref().is_none_or(|feature| self.has_feature(feature))
    }

    /// The state of the legacy permission system, or `None` once the organization has left it for good.
    #[inline]
    pub fn legacy(&self) -> Option<&Legacy> {
        self.settings.legacy.as_ref()
    }

    /// Whether decisions still follow the legacy settings, and ignore custom roles.
    #[inline]
    pub fn in_legacy_mode(&self) -> bool {
        self.legacy().is_some_and(|legacy| !legacy.switched)
    }

    /// Whether every user may act on resources of this type without a role. This is true of types that have
    /// no ownership, except in a system organization.
    #[inline]
    pub fn is_open(&self, kind: ResourceTypeId) -> bool {
        self.catalog.resource_type(kind).ownership == Ownership::None && !self.settings.system
    }

    pub fn migration_status(&self) -> MigrationStatus {
        MigrationStatus::of(self.legacy())
    }

    /// Whether the migration deadline has passed while legacy data remains. Such an organization must be
    /// migrated before it is used.
    pub fn is_past_deadline(&self, now: Timestamp) -> bool {
        self.legacy().is_some_and(|legacy| legacy.ends_at <= now)
    }

    /// Looks up a custom or built-in role. The organization's override of a built-in role takes precedence
    /// over the catalog's default.
    #[inline]
    pub fn role(&self, id: &RoleId) -> Option<&Role> {
        self.roles.get(id).or_else(|| self.catalog.builtin_role(id))
    }

    /// Looks up a role by API id, ignoring case.
    pub fn role_by_api_id(&self, api_id: &str) -> Option<&Role> {
        let builtin = || self.catalog.builtin_role_by_api_id(api_id).map(|role| &role.id);
        self.role(self.role_api_ids.get(&*folded(api_id)).or_else(builtin)?)
    }

    /// Looks up a role by name, ignoring case. Falls back to a look-alike name if there is exactly one.
    pub fn role_by_name(&self, name: &str) -> Option<&Role> {
        let (exact, alike) = (fold(name), Vec::from_iter(self.roles_named_like(name)));
        let only = || alike.first().filter(|_| alike.len() == 1);
        alike.iter().rfind(|role| fold(&role.name) == exact).or_else(only).copied()
    }

    /// All roles: the built-in ones in the catalog's order, then the custom ones by name.
    pub fn roles(&self) -> Vec<&Role> {
        let mut custom: Vec<&Role> = self.roles.values().filter(|role| !role.is_builtin()).collect();
        custom.sort_by_cached_key(|role| fold(&role.name));
        self.catalog.builtin_roles().filter_map(|role| self.role(&role.id)).chain(custom).collect()
    }

    #[inline]
    pub fn user(&self, id: UserId) -> Option<&Arc<User>> {
        self.users.get(&id).map(|entry| &entry.user)
    }

    /// The groups that a user is a direct member of. Empty for an unknown user.
    #[inline]
    pub(crate) fn groups_of(&self, user: UserId) -> &[GroupId] {
        self.users.get(&user).map_or(&[], UserEntry::groups)
    }

    /// Looks up a user by external id, id or email, in that order.
    #[inline]
    pub fn user_named(&self, name: &str) -> Option<&Arc<User>> {
        self.user_entry_named(name).map(|entry| &entry.user)
    }

    #[inline]
    pub(crate) fn user_entry_named(&self, name: &str) -> Option<&UserEntry> {
        let by_id = || self.users.get(&name.parse::<UserId>().ok()?);
        self.external_ids.exact(name).or_else(by_id).or_else(|| self.user_entry_by_email(name))
    }

    /// Looks up a user by email, ignoring case. Falls back to a look-alike email if there is exactly one.
    pub fn user_by_email(&self, email: &str) -> Option<&Arc<User>> {
        self.user_entry_by_email(email).map(|entry| &entry.user)
    }

    #[inline]
    fn user_entry_by_email(&self, email: &str) -> Option<&UserEntry> {
        self.emails.exact(&folded(email)).or_else(|| self.emails.only_like(email))
    }

    /// All users, in no particular order.
    pub fn users(&self) -> impl Iterator<Item = &Arc<User>> {
        self.users.values().map(|entry| &entry.user)
    }

    pub fn user_count(&self) -> usize {
        self.users.len()
    }

    #[inline]
    pub fn base_role_of(&self, user: &User) -> Option<&BaseRole> {
        self.catalog.base_role(user.base_role.as_deref()?)
    }

    /// The user's custom role if they have one, and otherwise the built-in role of their base role.
    pub fn main_role_of(&self, user: &User) -> Option<&Role> {
        self.role(user.custom_role.as_ref().or_else(|| self.base_role_of(user)?.builtin_role.as_ref())?)
    }

    /// The user who holds the catalog's owner role, if the catalog has one.
    pub fn owner(&self) -> Option<&Arc<User>> {
        self.users_naming_role(&self.catalog.roles_assigned(Assigned::Owner).next()?.id).next()
    }

    /// The direct members of a group.
    pub fn members(&self, group: GroupId) -> impl Iterator<Item = &Arc<User>> {
        self.member_ids(group).filter_map(|id| self.user(id))
    }

    pub fn member_ids(&self, group: GroupId) -> impl Iterator<Item = UserId> {
        self.members.get(group).copied()
    }

    /// The users whose own record names the role, as their custom role or in [`User::roles`].
    pub fn users_naming_role(&self, role: &RoleId) -> impl Iterator<Item = &Arc<User>> + use<'_> {
        self.users_with_role.get(role.clone()).filter_map(|&id| self.user(id))
    }

    pub fn groups_with_role(&self, role: &RoleId) -> impl Iterator<Item = &Arc<Group>> + use<'_> {
        self.groups_with_role.get(role.clone()).filter_map(|&id| self.group(id))
    }

    /// The resources on which the role is shared with someone.
    pub fn resources_sharing_role(&self, role: &RoleId) -> impl Iterator<Item = &Arc<Resource>> + use<'_> {
        self.resources_with_role.get(role.clone()).filter_map(|key| self.resource(&key.kind, &key.id))
    }

    /// Whether the user has the role directly, through a group, or because everyone has it. Shares do not
    /// count, and expiry is ignored.
    pub fn user_has_role(&self, user: &User, role: &Role) -> bool {
        let through_groups =
            user.groups.iter().filter_map(|&id| self.group(id)).flat_map(|group| &group.roles);
        role.assigned == Some(Assigned::Everyone)
            || self.main_role_of(user).is_some_and(|main| main.id == role.id)
            || user.roles.iter().chain(through_groups).any(|assignment| assignment.role == role.id)
    }

    /// The users for whom [`Self::user_has_role`] is true, in no particular order.
    pub fn users_having(&self, role: &Role) -> Vec<&Arc<User>> {
        let comes_with_base =
            self.catalog.base_roles.iter().any(|base| base.builtin_role.as_ref() == Some(&role.id));
        if comes_with_base || role.assigned == Some(Assigned::Everyone) {
            return self.users().filter(|user| self.user_has_role(user, role)).collect();
        }
        let through_groups = self.groups_with_role(&role.id).flat_map(|group| self.member_ids(group.id));
        let ids: BTreeSet<UserId> =
            self.users_with_role.get(role.id.clone()).copied().chain(through_groups).collect();
        ids.into_iter().filter_map(|id| self.user(id)).collect()
    }

    /// How many users hold the role directly. Groups and shares do not count.
    pub fn holder_count(&self, role: &Role) -> usize {
        match role.assigned {
            Some(Assigned::Everyone) => self.users.len(),
            _ => self.holder_counts.get(&role.id).copied().unwrap_or(0),
        }
    }

    #[inline]
    pub fn group(&self, id: GroupId) -> Option<&Arc<Group>> {
        self.tree.get(id)
    }

    /// Looks up a group by name, ignoring case. Falls back to a look-alike name if there is exactly one.
    pub fn group_by_name(&self, name: &str) -> Option<&Arc<Group>> {
        self.group(*self.group_names.exact(&folded(name)).or_else(|| self.group_names.only_like(name))?)
    }

    /// Looks up a group by name, then by id, then by look-alike name.
    ///
    /// Look-alikes come last so that a group named with a full-width "２" cannot be mistaken for the group
    /// whose id is 2.
    pub fn group_named(&self, name: &str) -> Option<&Arc<Group>> {
        match self.group_names.exact(&folded(name)) {
            Some(&id) => self.group(id),
            None => name.parse().ok().and_then(|id| self.group(id)).or_else(|| self.group_by_name(name)),
        }
    }

    /// All groups, in no particular order.
    pub fn groups(&self) -> impl Iterator<Item = &Arc<Group>> {
        self.tree.groups()
    }

    pub fn group_count(&self) -> usize {
        self.tree.len()
    }

    /// The direct subgroups of `parent`, or the top-level groups for `None`.
    pub fn children(&self, parent: Option<GroupId>) -> impl Iterator<Item = &Arc<Group>> {
        self.tree.children(parent).filter_map(|id| self.group(id))
    }

    /// A group's ancestors, from its parent up to the top of the tree.
    #[inline]
    pub fn ancestors(&self, group: GroupId) -> &[GroupId] {
        self.tree.ancestors(group)
    }

    /// The group itself, followed by its [ancestors](Self::ancestors).
    pub fn lineage(&self, group: GroupId) -> impl Iterator<Item = GroupId> {
        std::iter::once(group).chain(self.ancestors(group).iter().copied())
    }

    /// Whether `group` is `top` or one of its descendants.
    #[inline]
    pub fn is_within(&self, group: GroupId, top: GroupId) -> bool {
        self.tree.is_within(group, top)
    }

    /// The subtree of `group`, breadth first, as one list for each depth. The first list is the group alone.
    pub fn levels_from(&self, group: GroupId) -> impl Iterator<Item = Vec<GroupId>> {
        std::iter::successors(Some(vec![group]), |level| {
            let below: Vec<GroupId> = level.iter().flat_map(|&id| self.tree.children(Some(id))).collect();
            (!below.is_empty()).then_some(below)
        })
    }

    #[inline]
    pub(crate) fn resources_of(&self, kind: &str) -> Option<&ResourceTable> {
        self.resources.iter().find(|resources| *resources.kind == *kind)
    }

    #[inline]
    pub fn resource(&self, kind: &str, id: &str) -> Option<&Arc<Resource>> {
        self.resource_entry(kind, id).map(|entry| &entry.resource)
    }

    #[inline]
    pub(crate) fn resource_entry(&self, kind: &str, id: &str) -> Option<&ResourceEntry> {
        self.resources_of(kind)?.records.get(id)
    }

    /// All resources of a type, in no particular order.
    pub fn resources(&self, kind: &str) -> impl Iterator<Item = &Arc<Resource>> + use<'_> {
        self.resources_of(kind)
            .into_iter()
            .flat_map(|resources| resources.records.values())
            .map(|entry| &entry.resource)
    }

    pub fn resource_count(&self, kind: &str) -> usize {
        self.resources_of(kind).map_or(0, |resources| resources.records.len())
    }

    /// The resources that a user owns, or that a group directly contains.
    pub fn resources_held_by(&self, holder: Holder) -> impl Iterator<Item = &Arc<Resource>> {
        self.held_resources.get(holder).filter_map(|key| self.resource(&key.kind, &key.id))
    }

    /// Whether any resource is shared with anyone.
    pub fn has_shares(&self) -> bool {
        !self.shared_resources.is_empty()
    }

    pub fn resources_shared_with(&self, holder: Holder) -> impl Iterator<Item = &Arc<Resource>> {
        self.shared_resources.get(holder).filter_map(|key| self.resource(&key.kind, &key.id))
    }
}
