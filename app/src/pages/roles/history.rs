//! Every version of a role, and restoring one after saying what that will change.

use axum::response::Response;
use domain::audit::{Difference, role_differences_in};
use domain::catalog::Operation;
use domain::history::{Extent, Version};
use domain::role::{Role, RoleRecord};
use domain::{Authority, Command, Refusal, moment};
use leptos::prelude::*;

use crate::actions::Fields;
use crate::answer::{Done, Failure};
use crate::pages::landing::author_after;
use crate::ui::{
    Badge, ButtonLink, Confirmation, Findings, ListState, Notice, Page, Shown, Tone, differences,
};
use crate::visit::Place;

fn history_url(place: &Place, role: &RoleRecord) -> String {
    place.url(&["roles", &role.api_id, "history"])
}

fn version_url(place: &Place, role: &Role, number: usize) -> String {
    format!("{}/{number}", history_url(place, role))
}

/// "Ana, 3 May 2027, 09:00 UTC".
fn origin(version: &Version) -> String {
    let made = version.made.as_ref();
    made.map_or("The catalog's default".into(), |made| {
        format!("{}, {}", made.author, moment::minute(made.at))
    })
}

fn restore_button(
    place: &Place,
    authority: &Authority<'_>,
    role: &Role,
    version: &Version,
    class: &'static str,
) -> Option<AnyView> {
    let href = format!("{}/restore", version_url(place, role, version.number));
    let which = format!(" version {}", version.number);
    (authority.may(Operation::ManageRoles) && !version.is_current && !role.is_locked()).then(|| {
        view! { <a class=class href=href>"Restore" <span class="visually-hidden">{which}</span></a> }
            .into_any()
    })
}

pub async fn list(place: Place) -> Response {
    let (list, api_id) = (ListState::new(&place), place.param("api_id"));
    let versions = async {
        let authority = place.authority()?;
        let read = |page| place.store().role_history(&authority, api_id, page, ListState::PER_PAGE);
        let versions = read(list.page).await?;
        Ok::<_, Failure>(if list.page > versions.last_page {
            read(versions.last_page).await?
        } else {
            versions
        })
    }
    .await;
    place.show(|| {
        let authority = place.authority()?;
        let role = authority.role(api_id)?;
        let head = view! { <th scope="col">"Version"</th> <th scope="col">"What changed"</th> };
        let row = |version: Version| {
            let what = match &version.made {
                Some(made) => view! { <p>{made.summary.clone()}</p> {differences(version.differences_in(&place.organization))} }.into_any(),
                None => view! { <p>"The role before this organization changed it."</p> }.into_any(),
            };
            let (who, when) = version.made.as_ref().map(|made| (made.author.clone(), moment::minute(made.at))).unzip();
            view! {
                <tr class="audit-change">
                    <td class="long">
                        <div class="title-line">
                            <a class="name" href=version_url(&place, role, version.number)>{format!("Version {}", version.number)}</a>
                            {version.is_current.then(|| view! { <Badge text="Current" tone=Tone::Accent /> })}
                        </div>
                        <p>{who.unwrap_or_else(|| origin(&version))}</p>
                        <p class="muted">{when}</p>
                        {restore_button(&place, &authority, role, &version, "button small")}
                    </td>
                    <td class="long">{what}</td>
                </tr>
            }
        };
        let table = list.table(versions?, head, row, ("No versions", "Each change to the role appears here."));
        let object = form_urlencoded::Serializer::new(String::new()).append_pair("object", &format!("role:{}", role.api_id)).finish();
        let log = authority.may(Operation::ReadAudit).then(|| view! { <ButtonLink label="See in the audit log" href=format!("{}?{object}", place.url(&["audit"])) /> });
        Ok(Page::new(format!("History of {}", role.name), table)
            .under(role.name.clone(), place.url(&["roles", &role.api_id]))
            .lead("Every version of the role, newest first. Restoring one adds a version, and loses none.")
            .actions(log))
    })
}

async fn named_version(place: &Place) -> Result<Version, Failure> {
    let number = place.param("number").parse().map_err(|_| Refusal::not_found("version"))?;
    Ok(place.store().role_version(&place.authority()?, place.param("api_id"), number).await?)
}

pub async fn version(place: Place) -> Response {
    let version = named_version(&place).await;
    place.show(|| {
        let (version, authority) = (version?, place.authority()?);
        let role = authority.role(place.param("api_id"))?;
        let changed = version.before.is_some().then(|| {
            view! { <section class="card stack"><h2>"What changed"</h2> {differences(version.differences_in(&place.organization))}</section> }
        });
        let fact = |found: Difference| {
            let members = found.added.into_iter().map(|member| view! { <li class="badge">{member}</li> }).collect_view();
            view! { <div><dt>{found.label}</dt> <dd>{found.after} <ul class="chips">{members}</ul></dd></div> }
        };
        let whole = role_differences_in(&place.organization, None, Some(&version.role)).into_iter().map(fact).collect_view();
        let none = version.role.entries.is_empty().then(|| view! { <div><dt>"Permissions"</dt> <dd>"None"</dd></div> });
        let body = view! {
            {changed}
            <section class="card stack"><h2>"The role in this version"</h2> <dl class="differences">{whole} {none}</dl></section>
        };
        let entry = version.made.as_ref().filter(|_| authority.may(Operation::ReadAudit)).map(|made| {
            view! { <ButtonLink label="Audit entry" href=place.url(&["audit", &made.sequence.to_string()]) /> }
        });
        Ok(Page::new(format!("Version {} of {}", version.number, role.name), body)
            .under("History", history_url(&place, role))
            .lead(origin(&version))
            .badges(version.is_current.then(|| view! { <Badge text="Current" tone=Tone::Accent /> }))
            .actions(view! { {entry} {restore_button(&place, &authority, role, &version, "button")} }))
    })
}

pub async fn confirm_restore(place: Place) -> Response {
    let version = named_version(&place).await;
    place.show(|| confirmation(&place, version?))
}

fn confirmation(place: &Place, version: Version) -> Shown {
    let authority = place.authority()?;
    let role = authority.role(place.param("api_id"))?;
    authority.require(Operation::ManageRoles)?;
    let only_permissions = place.query("only_permissions") == "true";
    let (title, back) =
        (format!("Restore version {} of {}?", version.number, role.name), history_url(place, role));

    let earlier = &version.role;
    let called_alike = (&earlier.name, &earlier.api_id, &earlier.description)
        == (&role.name, &role.api_id, &role.description);
    let choice = (!called_alike && !role.is_builtin()).then(|| {
        let (text, label, value) = match only_permissions {
            true => ("The role keeps today's name, API id and description.", "Restore those too", ""),
            false => (
                "This also restores the name, API id and description.",
                "Restore only the permissions",
                "true",
            ),
        };
        view! { <p>{text} " " <a href=place.url_with(&[("only_permissions", value)])>{label}</a></p> }
    });
    let intro = view! { <p class="muted">{format!("Version {}: {}.", version.number, origin(&version))}</p> };
    let dead_end = |content: AnyView| {
        let body = view! { <div class="card stack confirmation">{content} <div class="card-foot"><ButtonLink label="Back to the history" href=back.clone() /></div></div> };
        Ok(Page::new(title.clone(), body).under("History", back.clone()))
    };

    let command = Command::RestoreRole {
        api_id: role.api_id.clone(),
        seen: None,
        version: Some(Box::new(version.clone())),
        extent: Extent::permissions_if(only_permissions),
    };
    let plan = match place.try_out(&command) {
        Ok(plan) if plan.changes.is_empty() => {
            return dead_end(
                view! { {intro} <p>"Restoring this would change nothing in the role."</p> {choice} }
                    .into_any(),
            );
        }
        Ok(plan) => plan,
        Err(refusal) => {
            let reasons =
                refusal.problems.into_iter().map(|problem| view! { <p>{problem.message}</p> }).collect_view();
            let why = view! { <div class="notice danger"><strong>"This version cannot be restored."</strong> {reasons}</div> };
            return dead_end(view! { {intro} {why} {choice} }.into_any());
        }
    };
    let restored = plan.after.role(&role.id).ok_or_else(|| Refusal::not_found("role"))?;
    let renamed = (restored.api_id != role.api_id).then(|| {
        view! { <Notice tone=Tone::Warning text=format!("Integrations that name the role “{}” will stop working. Its holders keep it.", role.api_id) /> }
    });
    let review = place.review(&command)?;
    let body = view! {
        {intro}
        <h2>"What changes in the role"</h2>
        {differences(role_differences_in(&place.organization, Some(role), Some(restored)))}
        {renamed}
        {choice}
        <Findings review=review.clone() />
    };
    let form = (place.form::<RestoreRole>().with("role", &role.api_id).with("version", role.version))
        .with("number", version.number)
        .with("only_permissions", only_permissions)
        .reviewed(&review);
    Ok(Confirmation { form, title, button: "Restore version", back: ("History".into(), back) }
        .plain_page(body))
}

#[server(prefix = "/actions", endpoint = "roles/restore")]
pub async fn restore_role(#[server(flatten)] fields: Fields) -> Result<Done, Failure> {
    let (place, role) = (Place::current(fields.required("org")?).await?, fields.required::<String>("role")?);
    let (number, version) = (fields.required("number")?, fields.required("version")?);
    let extent = Extent::permissions_if(fields.number("only_permissions")? == Some(true));
    let command =
        place.store().restoration(&place.authority()?, &role, number, extent, Some(version)).await?;
    let committed = place.commit_reviewed(command, &fields).await?;
    let restored =
        place.organization.role_by_api_id(&role).and_then(|role| committed.organization.role(&role.id));
    let history = history_url(&place, restored.ok_or_else(|| Refusal::not_found("role"))?);
    let still_reads = author_after(&place, &committed).is_some_and(|author| author.may(Operation::ReadRoles));
    let next = if still_reads { history } else { place.url(&[]) };
    Ok(Done::notice(format!("Restored version {number}.")).then(next))
}
