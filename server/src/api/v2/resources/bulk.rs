//! Creating, changing and deleting many resources in one transaction.

use axum::http::Method;
use domain::support::message::ApiMessage;
use domain::support::refusal::Problems;
use domain::{Command, Refusal};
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
struct Bulk {
    /// Each is created, or changed if it exists.
    #[schema(value_type = Option<Vec<BulkResource>>)]
    resources: Option<Vec<Object<ResourceInput>>>,
    /// Each needs only its type and id.
    #[schema(value_type = Option<Vec<BulkResource>>)]
    delete: Option<Vec<Object<ResourceInput>>>,
}

schema_requiring!(BulkResource = ResourceInput, ["type", "id"]);

async fn bulk(request: ApiRequest, (): (), bulk: Bulk) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let (puts, deletes) = (bulk.resources.unwrap_or_default(), bulk.delete.unwrap_or_default());
    if puts.len() + deletes.len() > BATCH_SIZE {
        return Err(Refusal::invalid("resources", ApiMessage::TooManyResources { limit: BATCH_SIZE }).into());
    }
    for (name, inputs) in [("resources", &puts), ("delete", &deletes)] {
        for (index, Object(input)) in inputs.iter().enumerate() {
            let unused = input.edited_keys().filter(|_| name == "delete");
            let unused = unused.chain(input.has_other_org_id(&tenant.organization).then_some("org_id"));
            let is_outdated = |key| unset::is_outdated(input.unset.as_deref(), &tenant.organization, &key);
            let unused = unused.chain(input.key().is_ok_and(is_outdated).then_some("unset"));
            request.ignored.add_all(unused.map(|key| format!("{name}[{index}].{key}")))?;
        }
    }
    let mut problems = Problems::default();
    let mut batch = |name: &'static str,
                     inputs: Vec<Object<ResourceInput>>,
                     command: &dyn Fn(ResourceInput) -> Result<Command, Refusal>| {
        let commands = inputs.into_iter().enumerate().filter_map(|(index, Object(input))| {
            command(input)
                .map_err(|refusal| problems.absorb(refusal.within(&format!("{name}[{index}]"))))
                .ok()
        });
        Command::Batch { name, commands: commands.collect() }
    };
    let puts = batch("resources", puts, &|input| {
        let (key, seen) = (input.key()?, input.version);
        let edit = input.edit(&tenant.organization, Some(&key))?;
        Ok(match seen {
            None => Command::PutResource { key, edit },
            Some(_) => Command::UpdateResource { key, seen, edit },
        })
    });
    let deletes = batch("delete", deletes, &|input| {
        Ok(Command::DeleteResource { key: input.key()?, seen: input.version })
    });
    problems.finish()?;
    Ok(tenant
        .commit(Command::Together {
            action: "resource.bulk",
            summary: "Changed resources in bulk",
            commands: vec![puts, deletes],
        })
        .await?
        .into())
}
