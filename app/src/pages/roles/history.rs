//! A role's history: the list of its versions, and one version in full.

use domain::audit::{Difference, role_differences_in};
use domain::model::catalog::Operation;
use domain::model::role::Role;
use domain::model::role_version::Version;
use domain::support::message::Noun;
use domain::support::time;
use domain::{Authority, Refusal};
use leptos::prelude::*;

use crate::request::{OrgContext, paths};
use crate::response::AppError;
use crate::ui::{Badge, ButtonLink, ListState, Page, PageResult, Tone, differences, view};

/// Who made a version and when, such as "Ana, 3 May 2027, 09:00 UTC".
pub(super) fn origin(version: &Version) -> String {
    let made = version.made.as_ref();
    made.map_or("The catalog's default".into(), |made| format!("{}, {}", made.author, time::minute(made.at)))
}

fn restore_button(
    ctx: &OrgContext,
    authority: &Authority<'_>,
    role: &Role,
    version: &Version,
    class: &'static str,
) -> Option<AnyView> {
    let href = ctx.paths().restore_role(&role.api_id, version.number);
    let which = format!(" version {}", version.number);
    (authority.may(Operation::ManageRoles) && !version.is_current && !role.is_locked()).then(|| {
        view! { <a class=class href=href>"Restore" <span class="visually-hidden">{which}</span></a> }
    })
}

pub async fn list(ctx: OrgContext) -> PageResult {
    let (list, api_id) = (ListState::new(&ctx), ctx.param("api_id"));
    let authority = ctx.authority()?;
    let role = authority.role(api_id)?;
    let read = |page| ctx.store().audit().role_history(&authority, api_id, page, ListState::PER_PAGE);
    let mut versions = read(list.page).await?;
    if list.page > versions.last_page {
        versions = read(versions.last_page).await?;
    }
    let head = view! { <th scope="col">"Version"</th> <th scope="col">"What changed"</th> };
    let row = |version: Version| {
        let what = match &version.made {
            Some(made) => {
                view! { <p>{made.summary.clone()}</p> {differences(version.differences_in(&ctx.organization))} }
            }
            None => view! { <p>"The role before this organization changed it."</p> },
        };
        let (who, when) =
            version.made.as_ref().map(|made| (made.author.clone(), time::minute(made.at))).unzip();
        view! {
            <tr class="audit-change">
                <td class="long">
                    <div class="title-line">
                        <a class="name" href=ctx.paths().role_version(&role.api_id, version.number)>{format!("Version {}", version.number)}</a>
                        {version.is_current.then(|| view! { <Badge text="Current" tone=Tone::Accent /> })}
                    </div>
                    <p>{who.unwrap_or_else(|| origin(&version))}</p>
                    <p class="muted">{when}</p>
                    {restore_button(&ctx, &authority, role, &version, "button small")}
                </td>
                <td class="long">{what}</td>
            </tr>
        }
    };
    let table = list.table(versions, head, row, ("No versions", "Each change to the role appears here."));
    let href = paths::with_query(ctx.paths().audit_log(), &[("object", &format!("role:{}", role.api_id))]);
    let log = authority
        .may(Operation::ReadAudit)
        .then(|| view! { <ButtonLink label="See in the audit log" href /> });
    Ok(Page::new(format!("History of {}", role.name), table)
        .parent(role.name.clone(), ctx.paths().role(&role.api_id))
        .lead("Every version of the role, newest first. Restoring one adds a version, and loses none.")
        .actions(log))
}

pub(super) async fn named_version(ctx: &OrgContext) -> Result<Version, AppError> {
    let number = ctx.param("number").parse().map_err(|_| Refusal::no_such(Noun::Version))?;
    Ok(ctx.store().audit().role_version(&ctx.authority()?, ctx.param("api_id"), number).await?)
}

pub async fn version(ctx: OrgContext) -> PageResult {
    let version = named_version(&ctx).await?;
    let authority = ctx.authority()?;
    let role = authority.role(ctx.param("api_id"))?;
    let changed = version.before.is_some().then(|| {
        view! { <section class="card stack"><h2>"What changed"</h2> {differences(version.differences_in(&ctx.organization))}</section> }
    });
    let fact = |found: Difference| {
        let members =
            found.added.into_iter().map(|member| view! { <li class="badge">{member}</li> }).collect_view();
        view! { <div><dt>{found.label}</dt> <dd>{found.after} <ul class="chips">{members}</ul></dd></div> }
    };
    let whole = role_differences_in(&ctx.organization, None, Some(&version.role))
        .into_iter()
        .map(fact)
        .collect_view();
    let none =
        version.role.entries.is_empty().then(|| view! { <div><dt>"Permissions"</dt> <dd>"None"</dd></div> });
    let body = view! {
        {changed}
        <section class="card stack"><h2>"The role in this version"</h2> <dl class="differences">{whole} {none}</dl></section>
    };
    let entry = version.made.as_ref().filter(|_| authority.may(Operation::ReadAudit)).map(|made| {
        view! { <ButtonLink label="Audit entry" href=ctx.paths().audit_entry(made.sequence) /> }
    });
    Ok(Page::new(format!("Version {} of {}", version.number, role.name), body)
        .parent("History", ctx.paths().role_history(&role.api_id))
        .lead(origin(&version))
        .badges(version.is_current.then(|| view! { <Badge text="Current" tone=Tone::Accent /> }))
        .actions(view! { {entry} {restore_button(&ctx, &authority, role, &version, "button")} }))
}
