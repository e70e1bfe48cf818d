//! The report of `org apply --dry-run`: the differences record by record, under the keys that the file uses.

use std::collections::HashSet;
use std::fmt::Write;
use std::sync::Arc;

use anyhow::Result;
use domain::files::organization::OrganizationFile;
use domain::impact::Impact;
use domain::model::change::{Change, Transition};
use domain::model::role::Assignment;
use domain::support::text::reveal;
use domain::support::wording::{join_list, pluralize, quote};
use domain::{Actor, Authority, Organization, Timestamp, audit};
use indexmap::{IndexMap, IndexSet};
use serde::Serialize;
use serde_json::{Map, Value};

use super::without_nulls;

type Keys = Map<String, Value>;

/// One changed record, before and after, as an export would show it. A renamed record is one difference, not
/// a removal and an addition.
struct Difference {
    noun: &'static str,
    /// The keys whose values name the record.
    name_keys: &'static [&'static str],
    before: Option<Keys>,
    after: Option<Keys>,
}

fn keys(record: impl Serialize) -> Result<Keys> {
    Ok(serde_json::from_value(without_nulls(&record)?)?)
}

fn settings(organization: &Organization) -> Result<Keys> {
    let mut settings = keys(organization.export_settings())?;
    let empty = keys(OrganizationFile::default())?;
    settings.retain(|key, _| key == "alias" || !empty.contains_key(key));
    if let Some(Value::Object(legacy)) = settings.shift_remove("legacy") {
        settings.extend(legacy.into_iter().map(|(key, value)| (format!("legacy.{key}"), value)));
    }
    Ok(settings)
}

impl Difference {
    fn of(change: &Change, before: Option<&Organization>, after: &Organization) -> Result<Self> {
        let (noun, name_keys): (_, &[&str]) = match change {
            Change::Organization(_) => ("organization", &["alias"]),
            Change::Role(_) => ("role", &["api_id"]),
            Change::Group(_) => ("group", &["name"]),
            Change::User(_) => ("user", &["email"]),
            Change::Resource(_) => ("resource", &["type", "id"]),
        };
        let state = |organization: &Organization| match change {
            Change::Organization(_) => Some(settings(organization)),
            // Look the role up: a built-in role still exists when its override is removed.
            Change::Role(it) => Some(keys(organization.export_role(organization.role(&latest(it)?.id)?))),
            Change::Group(it) => Some(keys(organization.export_group(organization.group(latest(it)?.id)?))),
            Change::User(it) => Some(keys(organization.export_user(organization.user(latest(it)?.id)?))),
            Change::Resource(it) => {
                let key = &latest(it)?.key;
                Some(keys(organization.export_resource(organization.resource(&key.kind, &key.id)?)))
            }
        };
        Ok(Self {
            noun,
            name_keys,
            before: before.and_then(state).transpose()?,
            after: state(after).transpose()?,
        })
    }

    /// Its sign in the list, and its word in the totals.
    fn verb(&self) -> (char, &'static str) {
        match (&self.before, &self.after) {
            (None, _) => ('+', "added"),
            (_, None) => ('-', "removed"),
            _ => ('~', "changed"),
        }
    }

    fn write(&self, out: &mut String) -> std::fmt::Result {
        let absent = Keys::new();
        let named = self.before.as_ref().or(self.after.as_ref()).unwrap_or(&absent);
        let name: Vec<&str> = self.name_keys.iter().filter_map(|&key| named.get(key)?.as_str()).collect();
        writeln!(out, "{} {} {}", self.verb().0, self.noun, name.join(":"))?;
        let (old, Some(new)) = (self.before.as_ref().unwrap_or(&absent), &self.after) else { return Ok(()) };
        for key in new.keys().chain(old.keys()).collect::<IndexSet<&String>>() {
            let is_implied = |value: &Value| {
                self.name_keys.contains(&key.as_str())
                    || *value == false
                    || value.as_array().is_some_and(Vec::is_empty)
            };
            match (old.get(key), new.get(key)) {
                (old, new) if old == new => {}
                (None, Some(new)) if self.before.is_none() && is_implied(new) => {}
                (None, Some(new)) => writeln!(out, "    {key}: {new}")?,
                (Some(Value::Array(old)), Some(Value::Array(new))) => {
                    writeln!(out, "    {key}:{}{}", only_in('+', new, old), only_in('-', old, new))?;
                }
                (old, new) => {
                    let [old, new] =
                        [old, new].map(|value| reveal(&value.unwrap_or(&Value::Null).to_string()));
                    writeln!(out, "    {key}: {old} -> {new}")?;
                }
            }
        }
        Ok(())
    }
}

/// The record after the change, or before it if it was deleted.
fn latest<T>(transition: &Transition<T>) -> Option<&Arc<T>> {
    transition.after.as_ref().or(transition.before.as_ref())
}

/// The items of `one` that are not in `other`, each after `sign`.
fn only_in(sign: char, one: &[Value], other: &[Value]) -> String {
    let other: HashSet<&Value> = other.iter().collect();
    one.iter().filter(|item| !other.contains(item)).map(|item| format!(" {sign}{item}")).collect()
}

/// Each record that differs, then the totals. `before` is `None` for a new organization.
pub fn differences(
    changes: &[Change],
    before: Option<&Organization>,
    after: &Organization,
) -> Result<String> {
    let (mut out, mut totals) = (String::new(), IndexMap::<_, usize>::new());
    for change in audit::net(changes) {
        let difference = Difference::of(&change, before, after)?;
        difference.write(&mut out)?;
        *totals.entry((difference.noun, difference.verb().1)).or_default() += 1;
    }
    let total = |((noun, verb), number): ((&str, &str), usize)| {
        format!("{} {verb}", pluralize(number, noun, &format!("{noun}s")))
    };
    writeln!(out, "In all: {}.", totals.into_iter().map(total).collect::<Vec<_>>().join(", "))?;
    Ok(out)
}

/// Who gains and who loses what.
pub fn access(
    changes: &[Change],
    before: &Organization,
    after: &Organization,
    now: Timestamp,
) -> Result<String> {
    let impact = Impact::of_changes(before, after, changes, now);
    let mut out = format!("{}\n", impact.headline());
    for sentence in impact.sentences(&Authority::new(before, Actor::Vendor, now)?) {
        writeln!(out, "    {sentence}")?;
    }
    Ok(out)
}

/// Names the records that are newly given a role whose end date has passed, if there are any.
pub fn past_dates(changes: &[Change], now: Timestamp) -> Option<String> {
    fn ended<T, A: PartialEq>(
        transition: &Transition<T>,
        list: fn(&T) -> &Vec<A>,
        has_ended: impl Fn(&A) -> bool,
    ) -> Option<&Arc<T>> {
        let old = transition.before.as_deref().map_or(&[][..], |old| list(old));
        transition
            .after
            .as_ref()
            .filter(|new| list(new).iter().any(|one| has_ended(one) && !old.contains(one)))
    }
    let has_ended = |assignment: &Assignment| !assignment.holds_at(now);
    let names = changes.iter().filter_map(|change| match change {
        Change::User(it) => Some(quote(&ended(it, |user| &user.roles, has_ended)?.email)),
        Change::Group(it) => Some(quote(&ended(it, |group| &group.roles, has_ended)?.name)),
        Change::Resource(it) => {
            Some(quote(&ended(it, |one| &one.shares, |share| has_ended(&share.assignment))?.key.to_string()))
        }
        Change::Organization(_) | Change::Role(_) => None,
    });
    let names: Vec<String> = names.collect();
    (!names.is_empty()).then(|| {
        format!("A role's end date has passed for {}, so that role gives no access.", join_list(&names, 10))
    })
}
