//! The legacy system: its Business Fields setting, and the switch to custom roles.

pub mod switch_preview;

use axum::http::Method;
use domain::decision::Target;
use domain::legacy_migration::Step;
use domain::model::catalog::Operation;
use domain::model::legacy::{DisabledFields, RoleNames};
use domain::support::message::{ApiMessage, Noun};
use domain::{Authority, Command, Organization, Refusal};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use super::resources::businesses::{self, BUSINESS, BusinessPath};
use super::success::Success;
use crate::api::support::{ApiRequest, Endpoint, NoBody, Path};
use crate::http::error::ApiResult;

pub fn endpoints() -> Vec<Endpoint> {
    const FIELDS: &str = "/v2/org/{org_id}/business_fields";
    const SWITCH: &str = "/v2/org/{org_id}/switch_to_custom_roles";
    vec![
        Endpoint::new(Method::GET, FIELDS, "The fields that the caller may edit", of_organization),
        Endpoint::new(Method::POST, FIELDS, "Set the legacy Business Fields", set_fields).previewable(),
        Endpoint::new(
            Method::GET,
            "/v2/business/{id}/business_fields",
            "The fields that the caller may edit on this business",
            of_business,
        ),
        Endpoint::new(
            Method::GET,
            SWITCH,
            "Whether the organization has switched, and whether it may",
            read_switch,
        ),
        Endpoint::new(Method::POST, SWITCH, "Switch to custom roles, or back", set_switch).previewable(),
    ]
}

#[derive(Debug, Serialize, ToSchema)]
struct BusinessFields(Vec<FieldCategory>);

#[derive(Debug, Serialize, ToSchema)]
struct FieldCategory {
    name: String,
    fields: Vec<Field>,
}

#[derive(Debug, Serialize, ToSchema)]
struct Field {
    name: String,
    /// The caller may edit it.
    enabled: bool,
    /// Both kinds of manager may edit it, unless they have a custom role.
    enabled_for_subroles: bool,
}

fn fields(authority: &Authority<'_>, enabled: impl Fn(&str) -> bool) -> BusinessFields {
    let organization = authority.organization;
    let field = |name: &String| Field {
        name: name.clone(),
        enabled: enabled(name),
        enabled_for_subroles: organization.managers_may_edit(name),
    };
    let categories = organization.catalog().legacy.iter().flat_map(|mapping| &mapping.field_categories);
    BusinessFields(
        categories
            .map(|(name, fields)| FieldCategory {
                name: name.clone(),
                fields: fields.iter().map(field).collect(),
            })
            .collect(),
    )
}

async fn of_organization(request: ApiRequest, (): (), _: NoBody) -> ApiResult<BusinessFields> {
    let tenant = request.tenant(None).await?;
    let authority = tenant.reader(Operation::ReadOrganization, Noun::Organization)?;
    Ok(fields(&authority, |field| authority.may_edit_field_somewhere(field)))
}

async fn of_business(
    request: ApiRequest,
    Path(path): Path<BusinessPath>,
    _: NoBody,
) -> ApiResult<BusinessFields> {
    let (tenant, key) = businesses::find_business(&request, &path.id, None).await?;
    let authority = tenant.authority()?;
    let kind = authority.resource_type(BUSINESS)?;
    let target = Target::resource(&tenant.organization, kind, authority.resource(kind, &key.id)?);
    Ok(fields(&authority, |field| authority.may_edit_field(&target, field)))
}

#[derive(Debug, Deserialize, ToSchema)]
struct BusinessFieldsInput {
    /// For each base role, the fields that it may not edit. It replaces the old setting.
    #[schema(value_type = HashMap<String, Vec<String>>)]
    disabled_fields: DisabledFields,
    version: Option<u64>,
}

async fn set_fields(request: ApiRequest, (): (), input: BusinessFieldsInput) -> ApiResult<Success> {
    Ok(request
        .tenant(None)
        .await?
        .commit(Command::SetBusinessFields { seen: input.version, disabled: input.disabled_fields })
        .await?
        .into())
}

#[derive(Debug, Serialize, ToSchema)]
struct Switch {
    org_id: i64,
    has_switched: bool,
    can_switch: bool,
}

impl Switch {
    fn of(organization: &Organization) -> Self {
        let can_switch = organization.legacy().is_some_and(|legacy| legacy.can_switch);
        Self { org_id: organization.id().0, has_switched: !organization.in_legacy_mode(), can_switch }
    }
}

async fn read_switch(request: ApiRequest, (): (), _: NoBody) -> ApiResult<Switch> {
    let tenant = request.tenant(None).await?;
    let organization = tenant.reader(Operation::ReadOrganization, Noun::Organization)?.organization;
    Ok(Switch::of(organization))
}

#[derive(Debug, Deserialize, ToSchema)]
struct SwitchInput {
    switch_to_custom_roles: bool,
    /// Makes and assigns roles so that nobody's decisions change, and is refused if any would.
    keep_access: Option<bool>,
    /// With `keep_access`: other names for the roles that it makes, by the API ids in the preview.
    #[schema(value_type = Option<HashMap<String, String>>)]
    role_names: Option<RoleNames>,
    /// The preview's. If given, the switch is refused when anything has changed since.
    version: Option<u64>,
    #[schema(read_only, value_type = Option<i64>)]
    org_id: Option<Value>,
    #[schema(read_only, value_type = Option<bool>)]
    has_switched: Option<Value>,
    #[schema(read_only, value_type = Option<bool>)]
    can_switch: Option<Value>,
}

async fn set_switch(request: ApiRequest, (): (), input: SwitchInput) -> ApiResult<Success> {
    let tenant = request.tenant(None).await?;
    let shown = Switch::of(&tenant.organization);
    if shown.can_switch && input.can_switch == Some(Value::Bool(false)) {
        let why = ApiMessage::CannotForbidSwitchHere;
        return Err(Refusal::invalid("can_switch", why).into());
    }
    request.ignored.add_unless_same("org_id", input.org_id.as_ref(), shown.org_id)?;
    request.ignored.add_unless_same("has_switched", input.has_switched.as_ref(), shown.has_switched)?;
    request.ignored.add_unless_same("can_switch", input.can_switch.as_ref(), shown.can_switch)?;
    request
        .ignored
        .add_if("keep_access", input.keep_access == Some(true) && !input.switch_to_custom_roles)?;
    let (seen, names) = (input.version, input.role_names.unwrap_or_default());
    let command = match (input.switch_to_custom_roles, input.keep_access) {
        (true, Some(true)) => Command::SwitchNamingRoles { seen, names },
        _ if !names.is_empty() => {
            return Err(Refusal::invalid("role_names", ApiMessage::RoleNamesNeedKeepAccess).into());
        }
        (true, _) => Step::Switch.command(seen),
        (false, _) => Step::SwitchBack.command(seen),
    };
    Ok(tenant.commit(command).await?.into())
}
