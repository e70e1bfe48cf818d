//! Creating, changing and deleting many resources in one transaction.

use axum::http::Method;
use domain::command::{Bulk, CommandList};
use domain::model::audit_action::AuditAction;
use domain::support::message::{ApiMessage, SummaryMessage};
use domain::support::refusal::Problems;
use domain::{Command, Organization, Refusal};
use serde::Deserialize;
use utoipa::ToSchema;

use super::{ResourceInput, unset};
use crate::api::BATCH_SIZE;
use crate::api::support::{ApiRequest, Endpoint, Object, schema_requiring};
use crate::api::v2::success::Success;
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new(
            Method::POST,
            "/v2/org/{org_id}/resources",
            "Create, change and delete many resources: all or nothing",
            bulk,
        )
        .previewable(),
    ]
}

#[derive(Debug, Deserialize, ToSchema)]
#[schema(as = Bulk)]
struct BulkInput {
    /// Each is created, or changed if it exists.
    #[schema(value_type = Option<Vec<BulkResource>>)]
    resources: Option<Vec<Object<ResourceInput>>>,
    /// Each needs only its type and id.
    #[schema(value_type = Option<Vec<BulkResource>>)]
    delete: Option<Vec<Object<ResourceInput>>>,
}

schema_requiring!(BulkResource = ResourceInput, ["type", "id"]);

async fn bulk(request: ApiRequest, (): (), input: BulkInput) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let (puts, deletes) = (input.resources.unwrap_or_default(), input.delete.unwrap_or_default());
    if puts.len() + deletes.len() > BATCH_SIZE {
        return Err(Refusal::invalid("resources", ApiMessage::TooManyResources { limit: BATCH_SIZE }).into());
    }
    note_ignored_keys(&request, &tenant.organization, "resources", &puts)?;
    note_ignored_keys(&request, &tenant.organization, "delete", &deletes)?;

    let mut problems = Problems::default();
    let puts = command_list("resources", puts, &mut problems, |input| {
        let (key, seen) = (input.key()?, input.version);
        let edit = input.edit(&tenant.organization, Some(&key))?;
        Ok(match seen {
            None => Command::PutResource { key, edit },
            Some(_) => Command::UpdateResource { key, seen, edit },
        })
    });
    let deletes = command_list("delete", deletes, &mut problems, |input| {
        Ok(Command::DeleteResource { key: input.key()?, seen: input.version })
    });
    problems.finish()?;

    let command = Command::Bulk(Bulk {
        action: AuditAction::ResourceBulk,
        summary: SummaryMessage::ResourcesChangedInBulk.into(),
        lists: vec![puts, deletes],
    });
    Ok(tenant.commit(command).await?.into())
}

/// Records the keys that have no effect in the items of the list `name`.
fn note_ignored_keys(
    request: &ApiRequest,
    organization: &Organization,
    name: &str,
    inputs: &[Object<ResourceInput>],
) -> Result<(), Refusal> {
    for (index, Object(input)) in inputs.iter().enumerate() {
        let is_outdated = |key| unset::is_outdated(input.unset.as_deref(), organization, &key);
        let unused = (input.edited_keys().filter(|_| name == "delete"))
            .chain(input.has_other_org_id(organization).then_some("org_id"))
            .chain(input.key().is_ok_and(is_outdated).then_some("unset"));
        request.ignored.add_all(unused.map(|key| format!("{name}[{index}].{key}")))?;
    }
    Ok(())
}

/// Converts each item of the list `name` to a command. An item that cannot be converted is added to `problems`.
fn command_list(
    name: &'static str,
    inputs: Vec<Object<ResourceInput>>,
    problems: &mut Problems,
    to_command: impl Fn(ResourceInput) -> Result<Command, Refusal>,
) -> CommandList {
    let mut commands = Vec::with_capacity(inputs.len());
    for (index, Object(input)) in inputs.into_iter().enumerate() {
        match to_command(input) {
            Ok(command) => commands.push(command),
            Err(refusal) => problems.absorb(refusal.within(&format!("{name}[{index}]"))),
        }
    }
    CommandList::named(name, commands)
}
