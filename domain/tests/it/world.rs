//! The test harness: one organization and a clock, with shorthands for commands and decisions.
//!
//! Users are named by a single word: "ana" is ana@example.com.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::{Arc, LazyLock};

use rolewright_domain::command::{GroupEdit, ResourceEdit, RoleEdit, SetEdit, Successor, UserEdit};
use rolewright_domain::decision::Target;
use rolewright_domain::files::organization::OrganizationFile;
use rolewright_domain::model::group::GroupId;
use rolewright_domain::model::resource::{Holder, ResourceKey};
use rolewright_domain::model::role::AssignmentInput;
use rolewright_domain::model::settings::Settings;
use rolewright_domain::model::user::{User, UserId};
use rolewright_domain::plan::{Context, Plan, plan};
use rolewright_domain::support::time;
use rolewright_domain::{
    Actor, Catalog, Command, Evaluator, Organization, OrganizationId, Reach, Refusal, RefusalKind, Timestamp,
};

/// The actor name that stands for the vendor.
pub const STAFF: &str = "staff";
pub const TODAY: &str = "2030-01-01";
pub const NEXT_WEEK: &str = "2030-01-08";
pub const HELPDESK: &str = include_str!("fixtures/helpdesk.toml");
pub const LOCAL_PRESENCE: &str = include_str!("../../../catalogs/local-presence.toml");
pub const APP_PLATFORM: &str = include_str!("../../../catalogs/app-platform.toml");
pub const BUILDING_AUTOMATION: &str = include_str!("../../../catalogs/building-automation.toml");
pub const CRM: &str = include_str!("../../../catalogs/crm.toml");
pub const BAKERY: &str = include_str!("fixtures/bakery.toml");

pub type Planned = Result<Plan, Refusal>;

pub fn compile(text: &str) -> Result<Arc<Catalog>, Refusal> {
    Catalog::compile(&toml::from_str(text).unwrap()).map(Arc::new)
}

pub fn at(date: &str) -> Timestamp {
    time::parse(date).unwrap()
}

/// Parses an organization file. An email that is a bare word gets "@example.com" appended, and the word
/// becomes the user's external id.
fn file(text: &str) -> OrganizationFile {
    let mut file: OrganizationFile = toml::from_str(text).unwrap();
    file.alias = "acme".into();
    for user in file.users.iter_mut().filter(|user| !user.email.contains('@')) {
        user.external_id = Some(Some(user.email.clone()));
        user.email.push_str("@example.com");
    }
    file
}

/// An organization on which tests run commands, in place of the store.
#[derive(Clone)]
pub struct World {
    pub org: Organization,
    pub now: Timestamp,
    next_group_id: i64,
    /// A counter that stands in for random numbers, so that ids are the same in every run.
    draws: u64,
}

impl World {
    /// An organization with no records. Its first command initializes it.
    pub fn empty(catalog: &Arc<Catalog>, id: i64) -> Self {
        let now = at(TODAY);
        let settings = Settings {
            id: OrganizationId(id),
            catalog: catalog.name.clone(),
            created_at: now,
            ..Settings::default()
        };
        let org = Organization::new(settings, catalog.clone());
        Self { org, now, next_group_id: id * 1000, draws: id.unsigned_abs() << 32 }
    }

    /// An organization created from the TOML file `text`.
    pub fn new(catalog: &Arc<Catalog>, text: &str) -> Self {
        let mut world = Self::empty(catalog, 1);
        world.apply(text).unwrap();
        world
    }

    /// An organization on the test catalog in `fixtures/helpdesk.toml`.
    pub fn helpdesk(text: &str) -> Self {
        static CATALOG: LazyLock<Arc<Catalog>> = LazyLock::new(|| compile(HELPDESK).unwrap());
        Self::new(&CATALOG, text)
    }

    /// Like [`Self::helpdesk`], with an owner role, a role for everyone and a default role.
    pub fn with_system_roles(text: &str) -> Self {
        let roles = r#"
            [[roles]]
            api_id = "owner"
            name = "Owner"
            assigned = "owner"
            permissions = ["*"]
            [[roles]]
            api_id = "member"
            name = "Member"
            assigned = "everyone"
            permissions = ["note:create"]
            [[roles]]
            api_id = "starter"
            name = "Starter"
            assigned = "default"
            permissions = ["report:view"]"#;
        Self::new(&compile(&format!("{HELPDESK}{roles}")).unwrap(), text)
    }

    /// The organization in `fixtures/bakery.toml`, on the local-presence catalog, with `more` appended to its
    /// file.
    pub fn bakery(more: &str) -> Self {
        static CATALOG: LazyLock<Arc<Catalog>> = LazyLock::new(|| compile(LOCAL_PRESENCE).unwrap());
        Self::new(&CATALOG, &format!("{BAKERY}\n{more}"))
    }

    /// Another organization on the same catalog.
    pub fn neighbour(&self, text: &str) -> Self {
        let mut world = Self::empty(self.org.catalog(), 2);
        world.apply(text).unwrap();
        world
    }

    /// Plans a command and, if it is allowed, commits it.
    pub fn run(&mut self, actor: &str, command: Command) -> Planned {
        let actor = if actor == STAFF { Actor::Vendor } else { Actor::User(self.id(actor)) };
        let mut random = || {
            self.draws += 1;
            self.draws << 11
        };
        let context = Context { now: self.now, next_group_id: self.next_group_id, random: &mut random };
        let planned = plan(&self.org, actor, &command, context)?;
        (self.org, self.next_group_id) = (planned.after.clone(), planned.next_group_id);
        Ok(planned)
    }

    pub fn apply_file(&mut self, file: OrganizationFile, prune: bool) -> Planned {
        self.run(STAFF, Command::Apply { file: Box::new(file), prune })
    }

    /// Applies an organization file as staff.
    pub fn apply(&mut self, text: &str) -> Planned {
        self.apply_file(file(text), false)
    }

    /// Applies an organization file as staff, and deletes what it does not list.
    pub fn prune(&mut self, text: &str) -> Planned {
        self.apply_file(file(text), true)
    }

    pub fn user(&self, name: &str) -> &User {
        let by_email = || self.org.user_by_email(&format!("{name}@example.com"));
        self.org.user_named(name).or_else(by_email).unwrap_or_else(|| panic!("no user {name}"))
    }

    pub fn id(&self, name: &str) -> UserId {
        self.user(name).id
    }

    pub fn group(&self, name: &str) -> GroupId {
        self.org.group_by_name(name).unwrap().id
    }

    pub fn evaluator(&self, user: &str) -> Evaluator<'_> {
        Evaluator::new(&self.org, self.user(user), self.now)
    }

    /// The stored record with this id, of the permission's type.
    fn target(&self, permission: &str, id: &str) -> Option<Target<'_>> {
        let catalog = self.org.catalog();
        let kind = catalog.resource_type(catalog.permission_named(permission).unwrap().resource?);
        Some(Target::stored(&self.org, kind, id).unwrap_or_else(|| panic!("no {} {id}", kind.name)))
    }

    /// Whether `user` may use `permission` on the record `id` of the organization `other`. Also asserts that
    /// the reach cache agrees with the evaluator.
    pub fn may_in(&self, other: &Self, user: &str, permission: &str, id: &str) -> bool {
        let target = other.target(permission, id);
        let permission = self.org.catalog().permission_named(permission).unwrap();
        let allowed = self.evaluator(user).allows(permission, target.as_ref());
        let cached = self.org.allows(&self.user(user).email, permission, target.as_ref(), self.now);
        assert_eq!(cached, allowed, "the cached decision for {user} and {}", permission.name);
        allowed
    }

    pub fn may(&self, user: &str, permission: &str, id: &str) -> bool {
        self.may_in(self, user, permission, id)
    }

    /// Whether `user` holds a capability.
    pub fn has(&self, user: &str, permission: &str) -> bool {
        self.may(user, permission, "")
    }

    /// The explanation of a decision.
    pub fn why(&self, user: &str, permission: &str, id: &str) -> String {
        let target = self.target(permission, id);
        self.evaluator(user)
            .explain(self.org.catalog().permission_named(permission).unwrap(), target.as_ref())
    }

    /// The ids of the resources on which the user may use the permission, sorted and joined by spaces.
    pub fn reached(&self, user: &str, permission: &str) -> String {
        let catalog = self.org.catalog();
        let kind = catalog.resource_type(catalog.permission_named(permission).unwrap().resource.unwrap());
        let mut ids: Vec<&str> = self.org.resources(&kind.name).map(|resource| &*resource.key.id).collect();
        ids.retain(|id| self.may(user, permission, id));
        ids.sort_unstable();
        ids.join(" ")
    }

    /// Every allowed decision, as (email, permission, record).
    pub fn decisions(&self) -> BTreeSet<(String, String, String)> {
        let (org, catalog) = (&self.org, self.org.catalog());
        let mut targets = vec![(String::new(), None), ("acme".into(), Some(Target::organization(org)))];
        targets.extend(org.users().map(|user| (user.email.clone(), Some(Target::user(org, user)))));
        targets.extend(org.groups().map(|group| (group.name.clone(), Some(Target::group(org, group)))));
        for kind in catalog.declared_types() {
            let resources = org.resources(&kind.name);
            targets
                .extend(resources.map(|one| (one.key.to_string(), Some(Target::resource(org, kind, one)))));
        }
        let mut allowed = BTreeSet::new();
        for user in org.users() {
            let evaluator = Evaluator::new(org, user, self.now);
            for permission in catalog.permissions() {
                for (name, target) in &targets {
                    if permission.resource == target.map(|target| target.kind)
                        && evaluator.allows(permission, target.as_ref())
                    {
                        allowed.insert((user.email.clone(), permission.name.clone(), name.clone()));
                    }
                }
            }
        }
        allowed
    }

    pub fn create_role(&mut self, actor: &str, name: &str, edit: RoleEdit) -> Planned {
        self.run(actor, Command::CreateRole(RoleEdit { name: Some(name.into()), ..edit }))
    }

    pub fn edit_role(&mut self, actor: &str, api_id: &str, edit: RoleEdit) -> Planned {
        self.run(actor, Command::UpdateRole { api_id: api_id.into(), seen: None, edit })
    }

    pub fn reset_role(&mut self, actor: &str, api_id: &str) -> Planned {
        self.run(actor, Command::ResetRole { api_id: api_id.into(), seen: None })
    }

    pub fn delete_role(&mut self, actor: &str, api_id: &str, successor: Option<Successor>) -> Planned {
        self.run(actor, Command::DeleteRole { api_id: api_id.into(), seen: None, successor })
    }

    pub fn add_user(&mut self, actor: &str, name: &str, edit: UserEdit) -> Planned {
        let edit = UserEdit { email: Some(format!("{name}@example.com")), ..edit };
        self.run(actor, Command::CreateUser { edit, invited: false })
    }

    pub fn edit_user(&mut self, actor: &str, user: &str, edit: UserEdit) -> Planned {
        self.run(actor, Command::UpdateUser { id: self.id(user), seen: None, edit })
    }

    pub fn delete_user(&mut self, actor: &str, user: &str) -> Planned {
        self.run(actor, Command::DeleteUser { id: self.id(user), seen: None })
    }

    pub fn edit_group(&mut self, actor: &str, group: &str, edit: GroupEdit) -> Planned {
        self.run(actor, Command::UpdateGroup { id: self.group(group), seen: None, edit })
    }

    pub fn join(&mut self, actor: &str, user: &str, group: &str) -> Planned {
        let members = Some(SetEdit::Adjust { add: vec![self.id(user)], remove: Vec::new() });
        self.edit_group(actor, group, GroupEdit { members, ..GroupEdit::default() })
    }

    pub fn leave(&mut self, actor: &str, user: &str, group: &str) -> Planned {
        let members = Some(SetEdit::Adjust { add: Vec::new(), remove: vec![self.id(user)] });
        self.edit_group(actor, group, GroupEdit { members, ..GroupEdit::default() })
    }

    pub fn move_group(&mut self, actor: &str, group: &str, parent: &str) -> Planned {
        self.edit_group(
            actor,
            group,
            GroupEdit { parent: Some(Some(self.group(parent))), ..GroupEdit::default() },
        )
    }

    pub fn set_group_roles(&mut self, actor: &str, group: &str, api_ids: &[&str]) -> Planned {
        self.edit_group(actor, group, GroupEdit { roles: roles(api_ids).roles, ..GroupEdit::default() })
    }

    /// `resource` is written "type:id".
    pub fn edit_resource(&mut self, actor: &str, resource: &str, edit: ResourceEdit) -> Planned {
        let (kind, id) = resource.split_once(':').unwrap();
        self.run(actor, Command::UpdateResource { key: ResourceKey::new(kind, id), seen: None, edit })
    }

    pub fn set_owner(&mut self, actor: &str, resource: &str, owner: &str) -> Planned {
        let owners = Some(SetEdit::Replace(vec![self.id(owner)]));
        self.edit_resource(actor, resource, ResourceEdit { owners, ..ResourceEdit::default() })
    }

    /// Replaces the resource's shares with one share for `user`.
    pub fn share(&mut self, actor: &str, resource: &str, user: &str, offer: AssignmentInput) -> Planned {
        let shares = Some(vec![(Holder::User(self.id(user)), offer)]);
        self.edit_resource(actor, resource, ResourceEdit { shares, ..ResourceEdit::default() })
    }

    pub fn switch(&mut self, actor: &str, keep_access: bool) -> Planned {
        self.run(actor, Command::Switch { seen: None, keep_access })
    }

    pub fn switch_back(&mut self, actor: &str) -> Planned {
        self.run(actor, Command::SwitchBack { seen: None })
    }

    /// The permission names and patterns of a role.
    pub fn entries(&self, api_id: &str) -> Vec<&str> {
        self.org.role_by_api_id(api_id).unwrap().entries.keys().map(String::as_str).collect()
    }
}

pub fn strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}

pub fn permissions(names: &[&str]) -> RoleEdit {
    RoleEdit { permissions: Some(strings(names)), ..RoleEdit::default() }
}

/// A role edit that sets these entries, each with a stated reach.
pub fn reaching(entries: &[(&str, Reach)]) -> RoleEdit {
    RoleEdit {
        permissions: Some(entries.iter().map(|&(name, _)| name.to_owned()).collect()),
        reach: Some(entries.iter().map(|&(name, reach)| (name.to_owned(), reach)).collect()),
        ..RoleEdit::default()
    }
}

/// A role edit that sets which roles the role assigns.
pub fn assigning(api_ids: &[&str]) -> RoleEdit {
    RoleEdit { assigns: Some(strings(api_ids)), ..RoleEdit::default() }
}

pub fn password() -> UserEdit {
    UserEdit { sets_password: true, ..UserEdit::default() }
}

pub fn roles(api_ids: &[&str]) -> UserEdit {
    UserEdit { roles: Some(api_ids.iter().map(|&api_id| api_id.into()).collect()), ..UserEdit::default() }
}

pub fn until(api_id: &str, date: &str) -> AssignmentInput {
    AssignmentInput { api_id: api_id.into(), until: Some(at(date)) }
}

pub fn role_until(api_id: &str, date: &str) -> UserEdit {
    UserEdit { roles: Some(vec![until(api_id, date)]), ..UserEdit::default() }
}

pub fn base_role(name: &str) -> UserEdit {
    UserEdit { base_role: Some(name.into()), ..UserEdit::default() }
}

pub fn custom_role(api_id: Option<&str>) -> UserEdit {
    UserEdit { custom_role: Some(api_id.map(str::to_owned)), ..UserEdit::default() }
}

pub fn disabled(disabled: bool) -> UserEdit {
    UserEdit { disabled: Some(disabled), ..UserEdit::default() }
}

pub trait Refused {
    /// Asserts a refusal of this kind whose text, with its fields, contains `words`.
    #[track_caller]
    fn refused(self, kind: RefusalKind, words: &str) -> Refusal;
}

impl<T: Debug> Refused for Result<T, Refusal> {
    fn refused(self, kind: RefusalKind, words: &str) -> Refusal {
        let Err(refusal) = self else { panic!("allowed, instead of {kind:?} with {words:?}") };
        assert!(refusal.kind == kind && refusal.to_string().contains(words), "{:?}: {refusal}", refusal.kind);
        refusal
    }
}

/// The field path of each problem in a refusal.
pub fn fields(refusal: &Refusal) -> Vec<&str> {
    refusal.problems.iter().map(|problem| problem.field.as_str()).collect()
}
