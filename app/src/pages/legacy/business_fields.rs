//! Business Fields: the legacy setting of which fields of a business each base role may edit.

use domain::Command;
use domain::model::legacy::DisabledFields;
use leptos::prelude::*;

use super::settings::{legacy_settings, switched_notice};
use crate::forms::Fields;
use crate::request::OrgContext;
use crate::response::{ActionResult, ActionSuccess};
use crate::ui::{FormStart, Page, PageResult, view};

/// The name of the checkboxes for the base role at `index` in the mapping's `field_roles`.
fn enabled_field(index: usize) -> String {
    format!("enabled_{index}")
}

pub fn page(ctx: &OrgContext) -> PageResult {
    let (legacy, mapping) = legacy_settings(&ctx.authority()?)?;
    let catalog = ctx.organization.catalog();
    let form = ctx
        .form::<SaveBusinessFields>()
        .expect_version(ctx.organization.settings().version)
        .editable_if(!legacy.switched);
    let roles: Vec<_> = mapping.field_roles.iter().filter_map(|name| catalog.base_role(name)).collect();
    let row = |field: &String| {
        let label = catalog.labels.field(field);
        let cell = |(index, base): (usize, &&domain::model::catalog::BaseRole)| {
            let stored = !legacy.disables(&base.name, field);
            let checked = form
                .draft_values(&enabled_field(index))
                .map_or(stored, |typed| typed.contains(&field.as_str()));
            let newer = (form.is_outdated() && checked != stored).then_some(if stored {
                "now on"
            } else {
                "now off"
            });
            view! {
                <td class="tick">
                    <label>
                        <input type="checkbox" name=format!("{}[]", enabled_field(index)) value=field.clone() checked=checked disabled=form.read_only />
                        <span class="visually-hidden">{format!("{} may edit {label}", base.label)}</span>
                    </label>
                    {newer.map(|newer| view! { <span class="badge warning">{newer}</span> })}
                </td>
            }
        };
        view! { <tr><th scope="row">{label.clone()}</th> {roles.iter().enumerate().map(cell).collect_view()}</tr> }
    };
    let category = |(name, fields): (&String, &Vec<String>)| {
        view! {
            <tbody>
                <tr class="band"><th scope="rowgroup" colspan=roles.len() + 1>{catalog.labels.field_category(name)}</th></tr>
                {fields.iter().map(row).collect_view()}
            </tbody>
        }
    };
    let body = view! {
        {switched_notice(ctx, legacy)}
        <form method="post" action=form.action() class="stack">
            <FormStart form=&form />
            <div class="card table compact">
                <table>
                    <thead>
                        <tr><th scope="col">"Field"</th> {roles.iter().map(|base| view! { <th scope="col" class="tick">{base.label.clone()}</th> }).collect_view()}</tr>
                    </thead>
                    {mapping.field_categories.iter().map(category).collect_view()}
                </table>
            </div>
            {(!form.read_only).then(|| view! { <div class="save-bar"><span class="save-bar-text"></span><button class="button primary">"Save Business Fields"</button></div> })}
        </form>
    };
    Ok(Page::new("Business Fields", body)
        .lead("The fields of a business that each kind of manager may edit."))
}

#[server(prefix = "/actions", endpoint = "legacy/business-fields")]
pub async fn save_business_fields(#[server(flatten)] fields: Fields) -> ActionResult {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let mut disabled = DisabledFields::new();
    if let Some(mapping) = &ctx.organization.catalog().legacy {
        for (index, base_role) in mapping.field_roles.iter().enumerate() {
            let enabled = fields.list(&enabled_field(index));
            disabled.insert(
                base_role.clone(),
                mapping.fields.keys().filter(|field| !enabled.contains(field)).cloned().collect(),
            );
        }
    }
    ctx.commit(Command::SetBusinessFields { seen: Some(fields.required("version")?), disabled }).await?;
    Ok(ActionSuccess::notice("The Business Fields are saved."))
}
