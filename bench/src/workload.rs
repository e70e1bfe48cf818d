//! Generates an organization and questions about it, as plain indexes that each engine models in its own way.

use fastrand::Rng;
use serde_json::{Value, json};

pub const ALIAS: &str = "bench";
pub const DOCUMENT: &str = "document";
pub const PERMISSIONS: usize = 200;
/// A permission that no question names, so that adding it to a role changes no answer.
pub const SPARE: &str = "spare";
const PERMISSIONS_PER_ROLE: usize = 20;
const DEPTH: usize = 32;
const QUESTIONS: usize = 200_000;

#[derive(Debug)]
pub struct Workload {
    /// The permissions of each role.
    pub roles: Vec<Vec<usize>>,
    pub users: Vec<Member>,
    /// The parent of each group.
    pub parents: Vec<Option<usize>>,
    /// The group of each document.
    pub documents: Vec<usize>,
    pub questions: Vec<Question>,
}

#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub role: usize,
    pub group: Option<usize>,
}

/// A question, using names as an application would, with its expected answer.
#[derive(Debug)]
pub struct Question {
    pub user: String,
    pub permission: String,
    pub document: Option<String>,
    /// The user's role, for an engine that stores no users.
    pub role: usize,
    pub is_allowed: bool,
}

pub fn user(index: usize) -> String {
    format!("user-{index}")
}

pub fn role(index: usize) -> String {
    format!("role-{index}")
}

pub fn group(index: usize) -> String {
    format!("group-{index}")
}

pub fn document(index: usize) -> String {
    format!("document-{index}")
}

pub fn permission(index: usize) -> String {
    format!("feature-{}:action-{}", index / 10, index % 10)
}

impl Workload {
    /// Each user has one role, and each permission is on or off.
    pub fn roles(users: usize) -> Self {
        Self::new(users, 0)
    }

    /// Each permission reaches the documents of its holder's group and of the groups below it.
    pub fn divisions(users: usize) -> Self {
        Self::new(users, users / 10)
    }

    fn new(users: usize, groups: usize) -> Self {
        let mut rng = Rng::with_seed(7);
        let roles = users / 10;
        let width = groups.div_ceil(DEPTH);
        let mut workload = Self {
            roles: (0..roles).map(|_| rng.choose_multiple(0..PERMISSIONS, PERMISSIONS_PER_ROLE)).collect(),
            users: (0..users)
                .map(|index| Member { role: rng.usize(..roles), group: index.checked_rem(groups) })
                .collect(),
            parents: (0..groups)
                .map(|index| Some((index / width).checked_sub(1)? * width + rng.usize(..width)))
                .collect(),
            documents: (0..users.min(groups * 10)).map(|_| rng.usize(..groups)).collect(),
            questions: Vec::new(),
        };
        let mut answers: Vec<bool> = (0..QUESTIONS).map(|index| index % 2 == 0).collect();
        rng.shuffle(&mut answers);
        workload.questions =
            answers.into_iter().map(|is_allowed| workload.question(&mut rng, is_allowed)).collect();
        workload
    }

    pub fn has_tree(&self) -> bool {
        !self.parents.is_empty()
    }

    fn lineage(&self, group: usize) -> Vec<usize> {
        std::iter::successors(Some(group), |&group| self.parents[group]).collect()
    }

    /// Draws random questions until one has this answer. In a tree, about half of the denials are due to reach.
    fn question(&self, rng: &mut Rng, is_allowed: bool) -> Question {
        loop {
            let asked = self.has_tree().then(|| rng.usize(..self.documents.len()));
            let lineage = asked.map(|asked| self.lineage(self.documents[asked])).unwrap_or_default();
            let groups = self.parents.len();
            let who = match rng.choice(&lineage).filter(|_| rng.bool()) {
                Some(above) => above + groups * rng.usize(..self.users.len() / groups),
                None => rng.usize(..self.users.len()),
            };
            let Member { role, group } = self.users[who];
            let held = &self.roles[role];
            let what = if rng.bool() { held[rng.usize(..held.len())] } else { rng.usize(..PERMISSIONS) };
            if is_allowed == (held.contains(&what) && group.is_none_or(|group| lineage.contains(&group))) {
                return Question {
                    user: user(who),
                    permission: permission(what),
                    document: asked.map(document),
                    role,
                    is_allowed,
                };
            }
        }
    }

    pub fn catalog_file(&self) -> Value {
        let resource = self.has_tree().then_some(DOCUMENT);
        let names = (0..PERMISSIONS).map(permission).chain([SPARE.into()]);
        let permissions = Vec::from_iter(names.map(|name| json!({"name": name, "resource": resource})));
        json!({
            "name": "bench",
            "resource_types": [{"name": DOCUMENT, "ownership": "group"}],
            "sections": [{"name": "all", "subsections": [{"name": "all", "permissions": permissions}]}],
        })
    }

    pub fn permissions_of(&self, role: usize) -> Vec<String> {
        self.roles[role].iter().copied().map(permission).collect()
    }

    pub fn organization_file(&self) -> Value {
        let roles = (0..self.roles.len()).map(|index| {
            let permissions = self.permissions_of(index);
            let reaching = permissions.iter().filter(|_| self.has_tree());
            let reach = Value::from_iter(reaching.map(|name| (name, "division")));
            json!({"api_id": role(index), "name": role(index), "permissions": permissions, "reach": reach})
        });
        let groups = (self.parents.iter().enumerate())
            .map(|(index, parent)| json!({"name": group(index), "parent": parent.map(group)}));
        let users = self.users.iter().enumerate().map(|(index, member)| {
            json!({
                "email": format!("person.{index}@customer.example"),
                "first_name": format!("Given{}", index % 500),
                "last_name": format!("Family{}", index / 7),
                "external_id": user(index),
                "roles": [role(member.role)],
                "groups": Vec::from_iter(member.group.map(group)),
            })
        });
        let documents = (self.documents.iter().enumerate())
            .map(|(index, &home)| json!({"type": DOCUMENT, "id": document(index), "groups": [group(home)]}));
        json!({
            "alias": ALIAS,
            "catalog": "bench",
            "roles": Vec::from_iter(roles),
            "groups": Vec::from_iter(groups),
            "users": Vec::from_iter(users),
            "resources": Vec::from_iter(documents),
        })
    }
}
