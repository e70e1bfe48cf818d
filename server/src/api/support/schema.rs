//! Collects the JSON schemas of the API's types.

use utoipa::openapi::schema::{SchemaType, Type};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

/// JSON schemas, each with its name.
pub type Schemas = Vec<(String, RefOr<Schema>)>;
/// A function that adds a type's schema and those that it refers to, and returns the type's name.
pub type Describe = fn(&mut Schemas) -> String;

/// The [`Describe`] function of `T`.
pub fn describe<T: ToSchema>(schemas: &mut Schemas) -> String {
    T::schemas(schemas);
    schemas.push((T::name().into(), T::schema()));
    T::name().into()
}

/// The schema of `T`, in which `keys` must be present and not null.
pub fn requiring<T: PartialSchema>(keys: &[&str]) -> RefOr<Schema> {
    let mut schema = T::schema();
    let RefOr::T(Schema::Object(object)) = &mut schema else { return schema };
    for &key in keys {
        object.required.push(key.into());
        if let Some(RefOr::T(Schema::Object(property))) = object.properties.get_mut(key)
            && let SchemaType::Array(types) = &property.schema_type
            && let Some(only) = types.iter().find(|&kind| *kind != Type::Null)
        {
            property.schema_type = SchemaType::Type(only.clone());
        }
    }
    schema
}

/// Declares a schema that is another type's with more required keys. Creating and updating a record share one
/// input type, but only creating needs a name.
macro_rules! schema_requiring {
    ($name:ident = $base:ty, $keys:expr) => {
        #[derive(Debug)]
        enum $name {}

        impl utoipa::PartialSchema for $name {
            fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                $crate::api::support::requiring::<$base>(&$keys)
            }
        }

        impl utoipa::ToSchema for $name {
            fn schemas(schemas: &mut $crate::api::support::Schemas) {
                <$base as utoipa::ToSchema>::schemas(schemas);
            }
        }
    };
}
pub(in crate::api) use schema_requiring;
