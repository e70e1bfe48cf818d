//! Nobody changes access blind: a change to anyone's access is shown first, and saved only as it was shown.

use std::sync::Arc;

use domain::impact::{Effect, Finding, Impact};
use domain::text::enumerate_some;
use domain::user::User;
use domain::{Authority, Command, Refusal};
use store::Committed;

use crate::actions::Fields;
use crate::answer::{Direction, Failure, Review, ReviewLine};
use crate::visit::Place;

/// The hidden field with the fingerprint of the review that a form has shown.
pub const REVIEWED_FIELD: &str = "reviewed";

const MOST_FINDINGS: usize = 40;
const MOST_NAMED: usize = 30;

impl Review {
    pub fn of(impact: &Impact, reader: &Authority<'_>) -> Self {
        let findings = impact.findings();
        Self {
            fingerprint: impact.fingerprint(),
            headline: impact.headline(),
            lines: findings.iter().take(MOST_FINDINGS).map(|finding| line(finding, reader)).collect(),
            left_out: findings.len().saturating_sub(MOST_FINDINGS),
            warnings: Vec::new(),
        }
    }
}

fn line(finding: &Finding, reader: &Authority<'_>) -> ReviewLine {
    let names = |users: &[Arc<User>]| {
        let visible = users.iter().filter(|user| reader.sees_user(user)).take(MOST_NAMED);
        let named: Vec<String> = visible.map(|user| user.display_name()).collect();
        (!named.is_empty()).then(|| enumerate_some(&named, users.len()))
    };
    let catalog = reader.organization.catalog();
    let labels = finding.permissions.iter().take(MOST_NAMED).map(|&id| &catalog.permission(id).label);
    let kept = finding
        .kept
        .iter()
        .filter_map(|(through, users)| Some(format!("Through {through}: {}", names(users)?)));
    ReviewLine {
        direction: match finding.effect {
            Some(Effect::Loses | Effect::LosesOn(_)) => Direction::Loss,
            Some(Effect::Gains(_) | Effect::GainsOn(_)) => Direction::Gain,
            Some(Effect::Changes { .. }) => Direction::Change,
            None => Direction::Kept,
        },
        sentence: finding.sentence(reader),
        people: names(&finding.users).into_iter().chain(kept).collect(),
        permissions: (finding.permissions.len() > Finding::MOST_NAMED)
            .then(|| enumerate_some(&labels.collect::<Vec<&String>>(), finding.permissions.len())),
    }
}

impl Place {
    fn impact(&self, command: &Command) -> Result<Impact, Refusal> {
        Ok(Impact::of(&self.organization, &self.try_out(command)?, self.store().now()))
    }

    /// For a page that shows what a command would do before it offers the button.
    pub fn review(&self, command: &Command) -> Result<Review, Refusal> {
        Ok(Review::of(&self.impact(command)?, &self.authority()?))
    }

    /// Commits at once if nobody's access changes. Otherwise the form comes back with the review, until it
    /// is sent with that review's fingerprint.
    pub async fn commit_reviewed(&self, command: Command, fields: &Fields) -> Result<Committed, Failure> {
        self.commit_after_review(command, fields, false).await
    }

    /// As [`Self::commit_reviewed`], for a step that must be confirmed even if nobody's access changes.
    pub async fn commit_confirmed(&self, command: Command, fields: &Fields) -> Result<Committed, Failure> {
        self.commit_after_review(command, fields, true).await
    }

    async fn commit_after_review(
        &self,
        command: Command,
        fields: &Fields,
        always: bool,
    ) -> Result<Committed, Failure> {
        let shown = fields.text(REVIEWED_FIELD);
        let fingerprint = match self.impact(&command) {
            Ok(impact) if (always || !impact.is_empty()) && shown != Some(impact.fingerprint()) => {
                return Err(Failure::Unreviewed(Box::new(Review::of(&impact, &self.authority()?))));
            }
            Ok(impact) => impact.fingerprint(),
            // It goes on to be refused again, so that the attempt is audited. No impact has this fingerprint.
            Err(_) => String::new(),
        };
        self.commit(Command::Previewed { fingerprint, command: Box::new(command) }).await
    }
}
