//! What the server functions about resources have in common.

use domain::Organization;
use domain::decision::record_ref::RecordRef;
use domain::model::resource::ResourceKey;
use store::commit::Committed;

use crate::forms::Fields;
use crate::pages::shared::next_page;
use crate::request::OrgContext;
use crate::response::AppError;

/// Authorizes the sender, and returns the resource that the form names with the version that it showed.
pub(super) async fn posted_resource(
    fields: &Fields,
) -> Result<(OrgContext, ResourceKey, Option<u64>), AppError> {
    let ctx = OrgContext::authorize(fields.required("org")?).await?;
    let key = ResourceKey::new(&fields.required::<String>("type")?, &fields.required::<String>("id")?);
    Ok((ctx, key, Some(fields.required("version")?)))
}

pub(super) fn name_of<'a>(organization: &'a Organization, key: &'a ResourceKey) -> &'a str {
    organization.resource(&key.kind, &key.id).map_or(&key.id, |resource| resource.display_name())
}

/// A sentence to add to the notice if the author can no longer open the resource that they saved.
pub(super) fn no_access_note(ctx: &OrgContext, committed: &Committed, key: &ResourceKey) -> &'static str {
    let author = next_page::author_after(ctx, committed);
    match author.and_then(|author| author.name_of(&RecordRef::Resource(key.clone()))) {
        Some(_) => "",
        None => " Your permissions do not let you open it.",
    }
}
