//! The page around the permission tree, and the saving of a role.

use std::collections::{HashMap, HashSet};

use domain::catalog::{Operation, Permission, PermissionId};
use domain::command::RoleEdit;
use domain::grants::Pattern;
use domain::plan::Subject;
use domain::role::{Origin, Role};
use domain::text::{count, enumerate};
use domain::{Authority, Command, Refusal};
use leptos::prelude::*;
use store::Committed;

use super::{badges, dormant_notice, holders_phrase};
use crate::actions::Fields;
use crate::answer::{Answer, Done, Failure};
use crate::islands::role_editor::{Branch, EditorModel, PermissionRow, RoleEditor, Saving};
use crate::ui::{
    ButtonLink, CardHead, Checkboxes, Fact, Form, FormStart, Identifier, Notice, Opt, Page, Shown, TextField,
    Tone,
};
use crate::visit::Place;

pub fn new(place: &Place) -> Shown {
    let authority = place.authority()?;
    authority.require(Operation::ManageRoles)?;
    let original = Some(place.query("from"))
        .filter(|api_id| !api_id.is_empty())
        .map(|api_id| authority.role(api_id))
        .transpose()?;
    let form = place.form::<CreateRole>().with("from", original.map_or("", |role| &role.api_id));
    let name = original.map(|role| format!("Copy of {}", role.name)).unwrap_or_default();
    let description =
        original.filter(|role| !role.is_builtin()).map(|role| role.description.clone()).unwrap_or_default();
    let saving = Saving { label: "Create role".into(), discard_url: place.url(&["roles"]) };
    let body = view! {
        {dormant_notice(place, &authority)}
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form />
            <div class="card grid">
                <TextField form=&form name="name" label="Name" value=name required=true />
                <TextField form=&form name="api_id" label="API id" hint="How integrations name this role. Leave it empty to have one made from the name." />
                <TextField form=&form name="description" label="Description" value=description multiline=true />
            </div>
            {Tree { authority, form: &form, start: original, stored: None }.view(Some(saving))}
        </form>
    };
    let page = Page::new("New role", body).under("Roles", place.url(&["roles"]));
    Ok(page.lead(
        original.map(|role| format!("Starts with the permissions of {}.", role.name)).unwrap_or_default(),
    ))
}

pub fn edit(place: &Place) -> Shown {
    let authority = place.authority()?;
    let role = authority.role(place.param("api_id"))?;
    let manages = authority.may(Operation::ManageRoles);
    let form = place
        .form::<SaveRole>()
        .with("role", &role.api_id)
        .seen(role.version)
        .editable_if(manages && !role.is_locked());
    let url = |segment: &str| place.url(&["roles", &role.api_id, segment]);
    let saving =
        (!form.read_only).then(|| Saving { label: "Save role".into(), discard_url: place.path.clone() });
    let why_read_only = form.read_only.then(|| {
        let text = if manages {
            "This built-in role is locked. Duplicate it to make your own."
        } else {
            "You can look at this role, but not change it."
        };
        view! { <Notice text /> }
    });
    let body = view! {
        {dormant_notice(place, &authority)}
        {why_read_only}
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form />
            {details(place, &authority, &form, role)}
            {Tree { authority, form: &form, start: Some(role), stored: Some(role) }.view(saving)}
        </form>
    };
    let actions = manages.then(|| {
        view! {
            <ButtonLink label="Duplicate" href=format!("{}?from={}", place.url(&["new-role"]), role.api_id) />
            {(role.origin == Origin::Overridden).then(|| view! { <ButtonLink label="Reset to default" href=url("reset") /> })}
            {(!role.is_builtin()).then(|| view! { <ButtonLink label="Delete" href=url("delete") tone=Tone::Danger /> })}
        }
    });
    Ok(Page::new(role.name.clone(), body)
        .under("Roles", place.url(&["roles"]))
        .badges(badges(role))
        .actions(actions))
}

fn details(place: &Place, authority: &Authority<'_>, form: &Form, role: &Role) -> AnyView {
    let holders = holders_phrase(&place.organization, role);
    let holders = if authority.may_somewhere(Operation::ReadUsers) {
        view! { <a href=format!("{}?role={}", place.url(&["users"]), role.api_id)>{holders}</a> }.into_any()
    } else {
        holders.into_any()
    };
    let default =
        place.organization.catalog().builtin_role(&role.id).filter(|_| role.origin == Origin::Overridden);
    let difference = default.map(|default| {
        let only_in = |one: &Role, other: &Role| one.grants.permissions().filter(|&id| !other.grants.contains(id)).count();
        view! { <Fact label="Differs from the default" value=format!("{} added, {} removed", only_in(role, default), only_in(default, role)) /> }
    });
    let facts = view! {
        <dl class="facts wide">
            <Fact label="API id" value=view! { <Identifier text=&role.api_id what="the API id" /> } />
            <Fact label="Held by" value=holders />
            {difference}
        </dl>
    };
    if role.is_builtin() || form.read_only {
        let fixed = role.is_builtin().then(|| view! { <p class="hint">"A built-in role keeps its name, API id and description, and cannot be deleted."</p> });
        return view! { <div class="card stack"><p class="prose">{role.description.clone()}</p> {facts} {fixed}</div> }.into_any();
    }
    view! {
        <div class="card grid">
            <TextField form name="name" label="Name" value=&role.name required=true />
            <TextField form name="api_id" label="API id" value=&role.api_id required=true hint="Changing it keeps every holder, but breaks integrations that use the old id." />
            <TextField form name="description" label="Description" value=&role.description multiline=true />
            {facts}
        </div>
    }
    .into_any()
}

/// What the permission tree is built from.
struct Tree<'a> {
    authority: Authority<'a>,
    form: &'a Form,
    /// The role whose permissions it starts with: the one being edited, or copied.
    start: Option<&'a Role>,
    stored: Option<&'a Role>,
}

impl Tree<'_> {
    fn view(&self, saving: Option<Saving>) -> AnyView {
        let catalog = self.authority.organization.catalog();
        let resource =
            self.start.and_then(|role| role.resource.as_deref()).and_then(|kind| catalog.declared_type(kind));
        let is_offered = |id: &&PermissionId| {
            let permission = catalog.permission(**id);
            permission.assignable && resource.is_none_or(|kind| permission.resource == Some(kind.id))
        };
        let (mut offered, mut sections) = (Vec::<PermissionId>::new(), Vec::new());
        for section in &catalog.sections {
            let (first, mut children) = (offered.len(), Vec::new());
            for subsection in &section.subsections {
                let first = offered.len();
                offered.extend(subsection.permissions.iter().filter(is_offered));
                children.push(Branch {
                    label: subsection.label.clone(),
                    rows: first..offered.len(),
                    children: Vec::new(),
                });
            }
            children.retain(|branch| !branch.rows.is_empty());
            sections.push(Branch { label: section.label.clone(), rows: first..offered.len(), children });
        }
        sections.retain(|branch| !branch.rows.is_empty());

        let places: HashMap<PermissionId, usize> =
            offered.iter().enumerate().map(|(row, &id)| (id, row)).collect();
        let typed: Option<HashSet<&str>> = self.form.typed_list("permissions").map(HashSet::from_iter);
        let patterns: Vec<&String> = self
            .start
            .iter()
            .flat_map(|role| role.entries.keys())
            .filter(|entry| Pattern::parse(entry).is_some())
            .collect();
        let rows: Vec<PermissionRow> = offered
            .iter()
            .map(|&id| self.row(catalog.permission(id), &places, typed.as_ref(), &patterns))
            .collect();
        // A disabled checkbox is not sent, and what the role names must not be lost for that.
        let named = |row: &&PermissionRow| {
            row.fixed.is_some()
                && row.ticked
                && self.start.is_some_and(|role| role.entries.contains_key(&row.name))
        };
        let kept = rows
            .iter()
            .filter(named)
            .map(|row| view! { <input type="hidden" name="permissions[]" value=row.name.clone() /> })
            .collect_view();
        let errors = self.form.errors("permissions");
        view! {
            {self.patterns(&patterns)}
            <section class="stack">
                <CardHead title="Permissions" />
                {errors.focused_view()}
                {kept}
                <RoleEditor model=EditorModel { sections, rows, saving } />
            </section>
        }
        .into_any()
    }

    fn row(
        &self,
        permission: &Permission,
        places: &HashMap<PermissionId, usize>,
        typed: Option<&HashSet<&str>>,
        patterns: &[&String],
    ) -> PermissionRow {
        let organization = self.authority.organization;
        let catalog = organization.catalog();
        let has = |role: &Role| role.grants.contains(permission.id);
        let saved = self.stored.is_some_and(has);
        let pattern = patterns
            .iter()
            .find(|entry| Pattern::parse(entry).is_some_and(|pattern| pattern.covers(&permission.name)));
        let mut chain = catalog.dependency_chain(permission);
        let fixed = if !chain.all(|link| organization.plan_includes(link)) {
            Some("Not in your plan".into())
        } else if !saved && !self.form.read_only && !self.authority.may_give(permission) {
            Some("You do not hold this".into())
        } else {
            None
        };
        let ticked = match typed {
            _ if fixed.is_some() => saved,
            Some(typed) if pattern.is_none() => typed.contains(permission.name.as_str()),
            _ => self.start.is_some_and(has),
        };
        let void_for: Vec<&str> = permission
            .disabled_for_roles
            .iter()
            .filter_map(|name| catalog.base_role(name))
            .map(|base| base.label.as_str())
            .collect();
        let notes = [
            (self.form.is_outdated() && ticked != saved).then(|| {
                format!("The newer version {} this.", if saved { "grants" } else { "does not grant" })
            }),
            (!void_for.is_empty()).then(|| {
                format!(
                    "Does not apply to the base {} {}.",
                    if void_for.len() == 1 { "role" } else { "roles" },
                    enumerate(&void_for, 5)
                )
            }),
            permission.replaced_by.map(|id| format!("Deprecated: use {}.", catalog.permission(id).mention())),
            self.start
                .and_then(|role| *role.entries.get(&permission.name)?)
                .map(|reach| format!("Reach: {}.", catalog.labels.reach(reach))),
        ];
        PermissionRow {
            name: permission.name.clone(),
            label: permission.label.clone(),
            description: permission.description.clone(),
            depends_on: permission.depends_on.and_then(|id| places.get(&id).copied()),
            ticked,
            saved,
            default: self.stored.and_then(|role| catalog.builtin_role(&role.id)).map(has),
            fixed: fixed.or_else(|| pattern.map(|pattern| format!("Given by the pattern {pattern}"))),
            note: Some(notes.into_iter().flatten().collect::<Vec<String>>().join(" "))
                .filter(|note| !note.is_empty()),
        }
    }

    fn patterns(&self, patterns: &[&String]) -> Option<AnyView> {
        let catalog = self.authority.organization.catalog();
        let option = |&entry: &&String| {
            let covered = catalog.permissions().filter(|permission| {
                permission.assignable
                    && Pattern::parse(entry).is_some_and(|pattern| pattern.covers(&permission.name))
            });
            Opt::new(entry, entry).detail(format!(
                "{} today, and any that are added",
                count(covered.count(), "permission", "permissions")
            ))
        };
        let (options, values) =
            (patterns.iter().map(option).collect(), patterns.iter().map(|&entry| entry.clone()).collect());
        let field = view! { <Checkboxes form=self.form name="patterns" label="Patterns" options values /> };
        (!patterns.is_empty()).then(|| view! { <div class="card">{field}</div> }.into_any())
    }
}

fn edit_from(fields: &Fields) -> RoleEdit {
    RoleEdit {
        api_id: fields.text("api_id"),
        name: fields.text("name"),
        description: fields.text("description"),
        permissions: Some([fields.list("patterns"), fields.list("permissions")].concat()),
        ..RoleEdit::default()
    }
}

fn saved(place: &Place, committed: &Committed, verb: &str) -> Answer {
    let Subject::Role(id) = &committed.subject else { return Err(Failure::Unavailable) };
    let role = committed.organization.role(id).ok_or_else(|| Refusal::not_found("role"))?;
    let permissions =
        count(super::usable_permissions(&committed.organization, role), "permission", "permissions");
    Ok(Done::notice(format!("{verb} {}, with {permissions}.", role.name))
        .then(place.url(&["roles", &role.api_id])))
}

#[server(prefix = "/actions", endpoint = "roles/create")]
pub async fn create_role(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let mut edit = RoleEdit { api_id: fields.optional("api_id").flatten(), ..edit_from(&fields) };
    if let Some(original) = fields.optional("from").flatten() {
        let original = place.authority()?.role(&original)?;
        let mut reach = original.stated_reaches();
        reach.retain(|entry, _| edit.permissions.iter().flatten().any(|kept| kept == entry));
        (edit.resource, edit.reach) = (original.resource.clone(), Some(reach));
    }
    saved(&place, &place.commit(Command::CreateRole(edit)).await?, "Created")
}

#[server(prefix = "/actions", endpoint = "roles/save")]
pub async fn save_role(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let place = Place::current(fields.required("org")?).await?;
    let command = Command::UpdateRole {
        api_id: fields.required("role")?,
        seen: Some(fields.required("version")?),
        edit: edit_from(&fields),
    };
    saved(&place, &place.commit(command).await?, "Saved")
}
