//! Explains a decision in a sentence: which grant allows it, or what is missing.

use jiff::Timestamp;

use crate::authority::Authority;
use crate::decision::{Denial, EvalContext, Evaluator, Grant, Source, Target};
use crate::model::catalog::Permission;
use crate::model::group::GroupId;
use crate::model::legacy::Withheld;
use crate::model::resource::Holder;
use crate::support::{time, wording};

/// The machine-readable cause of a decision. The first five allow, and the others deny.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    BaseRole,
    Role,
    GroupRole,
    Share,
    Unowned,

    Disabled,
    Plan,
    WrongResource,
    Dependency,
    Reach,
    Tag,
    /// The permission, or every other role, does not apply to the user's base role.
    BaseRoleExcludes,
    Expired,
    LegacyField,
    LegacyPage,
    NotSwitched,
    SystemOrganization,
    NoGrant,
}

impl Reason {
    pub fn allows(self) -> bool {
        matches!(self, Self::BaseRole | Self::Role | Self::GroupRole | Self::Share | Self::Unowned)
    }

    /// Its name in the API.
    pub fn name(self) -> &'static str {
        match self {
            Self::BaseRole => "base_role",
            Self::Role => "role",
            Self::GroupRole => "group_role",
            Self::Share => "share",
            Self::Unowned => "unowned",
            Self::Disabled => "disabled",
            Self::Plan => "plan",
            Self::WrongResource => "wrong_resource",
            Self::Dependency => "dependency",
            Self::Reach => "reach",
            Self::Tag => "tag",
            Self::BaseRoleExcludes => "base_role_excludes",
            Self::Expired => "expired",
            Self::LegacyField => "legacy_field",
            Self::LegacyPage => "legacy_page",
            Self::NotSwitched => "not_switched",
            Self::SystemOrganization => "system_organization",
            Self::NoGrant => "no_grant",
        }
    }
}

impl From<Source<'_>> for Reason {
    fn from(source: Source<'_>) -> Self {
        match source {
            Source::BaseRole(_) => Self::BaseRole,
            Source::Role(_) | Source::Legacy(_) => Self::Role,
            Source::GroupRole(..) => Self::GroupRole,
            Source::Share(..) => Self::Share,
            Source::Unowned => Self::Unowned,
        }
    }
}

/// Why a decision came out as it did, as a code and in English.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Explanation {
    pub reason: Reason,
    pub text: String,
}

fn because(reason: Reason, text: impl Into<String>) -> Explanation {
    Explanation { reason, text: text.into() }
}

impl Evaluator<'_> {
    /// Why [`Self::decide`] answers as it does.
    pub fn explain(&self, permission: &Permission, target: Option<&Target<'_>>) -> String {
        Authority { organization: self.organization, evaluator: None }.explain(self, permission, target).text
    }
}

/// One decision to explain, and the reader of the explanation.
#[derive(Clone, Copy)]
struct Explainer<'a> {
    reader: &'a Authority<'a>,
    subject: Evaluator<'a>,
    permission: &'a Permission,
    target: Option<&'a Target<'a>>,
}

impl Authority<'_> {
    /// Explains a decision about `subject`. It does not name groups that the actor may not see.
    pub fn explain(
        &self,
        subject: &Evaluator<'_>,
        permission: &Permission,
        target: Option<&Target<'_>>,
    ) -> Explanation {
        Explainer { reader: self, subject: *subject, permission, target }.explain()
    }

    /// Completes "It is given by …".
    pub fn describe_source(&self, source: Source<'_>) -> String {
        let group = |id: GroupId| {
            let noun = self.organization.catalog().labels.group_noun().to_lowercase();
            // Naming the group would tell the reader that someone is in it.
            let is_own = self.user().is_some_and(|own| own.groups.contains(&id));
            (self.organization.group(id).filter(|group| is_own || self.sees_members_of(group)))
                .map_or(wording::with_article(&noun), |group| format!("the {noun} {}", group.name))
        };
        match source {
            Source::BaseRole(base) => format!("the base role {}", base.label),
            Source::Legacy(role) => format!("the legacy settings of {}", role.name),
            Source::Role(role) => format!("the role {}", role.name),
            Source::GroupRole(through, role) => format!("the role {} of {}", role.name, group(through.id)),
            Source::Share(Holder::User(_), role) => format!("a share as {}", role.name),
            Source::Share(Holder::Group(id), role) => format!("a share with {} as {}", group(id), role.name),
            Source::Unowned => "the catalog, which leaves this type open to every user".into(),
        }
    }
}

impl<'a> Explainer<'a> {
    fn explain(self) -> Explanation {
        let Self { subject, permission, target, .. } = self;
        let catalog = subject.organization.catalog();
        match subject.decide(permission, target) {
            Ok(grant) => self.granted(grant),
            Err(Denial::Disabled) => because(Reason::Disabled, "The user is disabled."),
            Err(Denial::OutsidePlan) => {
                let feature = catalog.labels.feature(permission.feature.as_deref().unwrap_or_default());
                because(Reason::Plan, format!("The organization's plan does not include {feature}."))
            }
            Err(Denial::WrongResource) => {
                let kind = permission.resource.map_or("", |kind| &catalog.resource_type(kind).name);
                let text =
                    format!("It applies to a known resource of the type “{kind}”, and this is not one.");
                because(Reason::WrongResource, text)
            }
            Err(Denial::Dependency(needed)) => {
                let needed = catalog.permission(needed);
                let cause = Self { permission: needed, ..self }.explain();
                // If nothing gives the permission itself, say that instead of blaming its dependency.
                if !self.has_any_grant() && matches!(cause.reason, Reason::NoGrant | Reason::Expired) {
                    return self.missing_grant();
                }
                let text = format!("It depends on {}, which is denied. {}", needed.mention(), cause.text);
                because(Reason::Dependency, text)
            }
            Err(Denial::NoGrant) => self.missing_grant(),
        }
    }

    /// Whether any role or share gives the permission, whatever its reach and its dependencies.
    fn has_any_grant(self) -> bool {
        let shared =
            self.target.is_some_and(|target| self.subject.share_on(self.permission, target).is_some());
        shared || !self.subject.grants(self.permission).is_empty()
    }

    /// The grant that would allow it in another context, such as at another time.
    fn grant_in(self, lens: EvalContext) -> Option<Grant<'a>> {
        Evaluator { lens, ..self.subject }.decide(self.permission, self.target).ok()
    }

    /// The first of these moments at which it is denied.
    fn end_among(self, moments: impl IntoIterator<Item = Timestamp>) -> Option<Timestamp> {
        moments.into_iter().find(|&at| self.grant_in(EvalContext { at, ..self.subject.lens }).is_none())
    }

    fn granted(self, grant: Grant<'_>) -> Explanation {
        let labels = &self.subject.organization.catalog().labels;
        let reach = grant.reach.map(|reach| format!(", with the reach “{}”", labels.reach(reach)));
        let mut text = format!(
            "It is given by {}{}.",
            self.reader.describe_source(grant.source),
            reach.unwrap_or_default()
        );
        let next_grant = self
            .subject
            .end_of(grant.source, self.target)
            .and_then(|at| Some((at, self.grant_in(EvalContext { at, ..self.subject.lens })?)));
        if let Some((at, next)) = next_grant {
            let next = self.reader.describe_source(next.source);
            text += &format!(" From {} it is given by {next}.", time::day_or_minute(at));
        }
        if let Some(end) = self.end_among(self.subject.expiries()) {
            text += &format!(" It ends on {}.", time::day_or_minute(end));
        }
        because(grant.source.into(), text)
    }

    /// Explains why nothing grants it, trying the most specific cause first.
    fn missing_grant(self) -> Explanation {
        (self.expired().or_else(|| self.out_of_reach()).or_else(|| self.withheld()))
            .or_else(|| self.not_in_effect())
            .unwrap_or_else(|| match self.subject.base_role.filter(|base| !base.is_customizable()) {
                Some(base) => {
                    let text =
                        format!("The base role {} does not give it, and admits no other role.", base.label);
                    because(Reason::BaseRoleExcludes, text)
                }
                None => because(Reason::NoGrant, "None of the user's roles gives it."),
            })
    }

    /// It was allowed by a role or share that has ended.
    fn expired(self) -> Option<Explanation> {
        let lens = EvalContext { at: Timestamp::MIN, ..self.subject.lens };
        self.grant_in(lens)?;
        let end = self.end_among(Evaluator { lens, ..self.subject }.expiries())?;
        // Name the grant that ended last, since that is the one to give again.
        let last = self.grant_in(EvalContext {
            at: end.checked_sub(jiff::SignedDuration::from_nanos(1)).ok()?,
            ..lens
        })?;
        let source = self.reader.describe_source(last.source);
        let text =
            format!("It was given by {source}, which has expired. It ended on {}.", time::day_or_minute(end));
        Some(because(Reason::Expired, text))
    }

    /// A role gives it, but the role's reach or tag does not cover this record.
    fn out_of_reach(self) -> Option<Explanation> {
        let Grant { source, reach } = *self.subject.grants(self.permission).first()?;
        let name = self.reader.describe_source(source);
        let lacks = |tag: &&str| !self.target.is_some_and(|target| target.tags.iter().any(|own| own == tag));
        Some(match source.only_tagged().filter(lacks) {
            Some(tag) => {
                because(Reason::Tag, format!("It is given by {name} only on resources tagged “{tag}”."))
            }
            None => {
                let reach = self.subject.organization.catalog().labels.reach(reach?);
                because(
                    Reason::Reach,
                    format!("It is given by {name}, but the reach “{reach}” does not cover this."),
                )
            }
        })
    }

    /// The user's base role excludes it, or a legacy control turns it off.
    fn withheld(self) -> Option<Explanation> {
        let Self { subject, permission, .. } = self;
        let (base, labels) = (subject.base_role?, &subject.organization.catalog().labels);
        if subject.is_excluded_by_base_role(permission) {
            let text = format!("It never applies to the base role {}.", base.label);
            return Some(because(Reason::BaseRoleExcludes, text));
        }
        let legacy = subject.organization.legacy().filter(|_| subject.lens.legacy)?;
        let default = subject.organization.catalog().builtin_role(base.builtin_role.as_ref()?)?;
        // Turning a control on would not help someone whose role never had the permission.
        Some(
            match legacy
                .withholds(subject.user, permission)
                .filter(|_| default.grants.contains(permission.id))?
            {
                Withheld::Field(field) => {
                    let text = format!("The field {} is turned off in Business Fields.", labels.field(field));
                    because(Reason::LegacyField, text)
                }
                Withheld::Page(page) => because(
                    Reason::LegacyPage,
                    format!("{} is not among the user's Sidebar Pages.", labels.page(page)),
                ),
            },
        )
    }

    /// Roles have no effect on it here: the organization has not switched, or is a system organization.
    fn not_in_effect(self) -> Option<Explanation> {
        let Self { subject, permission, .. } = self;
        if let Some(grant) = self.grant_in(EvalContext { legacy: false, ..subject.lens }) {
            let source = self.reader.describe_source(grant.source);
            let text = format!("It will be given by {source} once the organization switches.");
            return Some(because(Reason::NotSwitched, text));
        }
        let text = "No role gives it with System reach, and in a system organization no other reach counts.";
        (subject.only_system_counts() && permission.resource.is_some())
            .then(|| because(Reason::SystemOrganization, text))
    }
}
