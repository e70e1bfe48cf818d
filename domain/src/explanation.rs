//! A decision in a sentence: the grant that allows it, or the thing that is missing.

use jiff::Timestamp;

use crate::catalog::Permission;
use crate::decision::{Denial, Evaluator, Grant, Lens, Source, Target};
use crate::legacy::Withheld;
use crate::resource::Holder;

impl Evaluator<'_> {
    /// Why [`Self::decide`] answers as it does.
    pub fn explain(&self, permission: &Permission, target: Option<&Target<'_>>) -> String {
        let catalog = self.organization.catalog();
        match self.decide(permission, target) {
            Ok(grant) => self.describe(grant),
            Err(Denial::Disabled) => "The user is disabled.".into(),
            Err(Denial::OutsidePlan) => {
                let feature = catalog.labels.feature(permission.feature.as_deref().unwrap_or_default());
                format!("The organization's plan does not include {feature}.")
            }
            Err(Denial::WrongResource) => {
                let kind = permission.resource.map(|kind| catalog.resource_type(kind).name.as_str());
                format!(
                    "It applies to a known resource of the type “{}”, and this is not one.",
                    kind.unwrap_or_default()
                )
            }
            Err(Denial::Dependency(needed)) => {
                let needed = catalog.permission(needed);
                format!(
                    "It depends on {}, which is denied. {}",
                    needed.mention(),
                    self.explain(needed, target)
                )
            }
            Err(Denial::NoGrant) => self.missing_grant(permission, target),
        }
    }

    fn describe(&self, grant: Grant<'_>) -> String {
        let source = self.name_source(grant.source);
        match grant.reach {
            Some(reach) => format!(
                "It is given by {source}, with the reach “{}”.",
                self.organization.catalog().labels.reach(reach)
            ),
            None => format!("It is given by {source}."),
        }
    }

    fn name_source(&self, source: Source<'_>) -> String {
        match source {
            Source::BaseRole(base) => format!("the base role {}", base.label),
            Source::Legacy(role) => format!("the legacy settings of {}", role.name),
            Source::Role(role) => format!("the role {}", role.name),
            Source::GroupRole(group, role) => format!("the role {} of the group {}", role.name, group.name),
            Source::Share(Holder::User(_), role) => format!("a share as {}", role.name),
            Source::Share(Holder::Group(id), role) => {
                let group = self.organization.group(id).map_or("", |group| &group.name);
                format!("a share with the group {group} as {}", role.name)
            }
            Source::Unowned => "the catalog, which leaves this type open to every user".into(),
        }
    }

    fn missing_grant(&self, permission: &Permission, target: Option<&Target<'_>>) -> String {
        let labels = &self.organization.catalog().labels;
        let otherwise = |lens: Lens| Self { lens, ..*self }.decide(permission, target).ok();
        if let Some((source, reach)) = self.find_grant(permission, |source, reach| Some((source, reach))) {
            let name = self.name_source(source);
            return match source.only_tagged() {
                Some(tag) => format!("It is given by {name} only on resources tagged “{tag}”."),
                None => format!(
                    "It is given by {name}, but the reach “{}” does not cover this.",
                    labels.reach(reach)
                ),
            };
        }
        if let Some(base) = self.base_role.filter(|_| self.is_void(permission)) {
            return format!("It never applies to the base role {}.", base.label);
        }
        let legacy = self
            .organization
            .legacy()
            .filter(|_| self.lens.legacy && self.base_role.is_some_and(|base| base.is_customizable()));
        match legacy.and_then(|legacy| legacy.withholds(self.user, permission)) {
            Some(Withheld::Field(field)) => {
                return format!("The field {} is turned off in Business Fields.", labels.field(field));
            }
            Some(Withheld::Page(page)) => {
                return format!("{} is not among the user's Sidebar Pages.", labels.page(page));
            }
            None => {}
        }
        if let Some(grant) = otherwise(Lens { at: Timestamp::MIN, ..self.lens }) {
            format!("It was given by {}, which has expired.", self.name_source(grant.source))
        } else if let Some(grant) = otherwise(Lens { legacy: false, ..self.lens }) {
            format!("It will be given by {} once the organization switches.", self.name_source(grant.source))
        } else if self.only_system_counts() && permission.resource.is_some() {
            "No role gives it with System reach, and in a system organization no other reach counts.".into()
        } else {
            "None of the user's roles gives it.".into()
        }
    }
}
