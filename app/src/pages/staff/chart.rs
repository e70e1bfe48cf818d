//! Bar charts of organizations by migration status and by deadline. Each bar is a link that filters the list.

use domain::legacy_migration::Due;
use domain::model::legacy::MigrationStatus;
use leptos::prelude::*;
use store::organizations::directory::MigrationCounts;

use crate::request::{CurrentUser, paths};
use crate::ui::{migration_badge, view};

pub fn due_label(due: Due) -> &'static str {
    match due {
        Due::Week => "Within 7 days",
        Due::Month => "In 8 to 30 days",
        Due::Quarter => "In 31 to 90 days",
        Due::Later => "Later",
    }
}

struct Bar {
    label: &'static str,
    /// The query parameter and value that filter the list to this bar.
    filter: (&'static str, &'static str),
    parts: Vec<(MigrationStatus, usize)>,
}

impl Bar {
    fn total(&self) -> usize {
        self.parts.iter().map(|(_, count)| count).sum()
    }

    fn view(&self, viewer: &CurrentUser, longest: usize) -> AnyView {
        // Keeps a small part visible beside large ones.
        const NARROWEST_PERCENT: f64 = 1.0;
        let (key, value) = self.filter;
        let is_current = viewer.query(key) == value;
        let href = if is_current {
            viewer.url_with(&[(key, ""), ("page", "")])
        } else {
            paths::with_query(paths::staff::organizations(), &[(key, value)])
        };
        let parts: Vec<(MigrationStatus, usize)> =
            self.parts.iter().copied().filter(|&(_, count)| count > 0).collect();
        let in_words =
            |&(status, count): &(MigrationStatus, usize)| format!("{}: {count}", migration_badge(status).0);
        let mut start = 0.0;
        let part = |part: &(MigrationStatus, usize)| {
            let width =
                (part.1 as f64 / longest as f64 * (100.0 - 3.0 * NARROWEST_PERCENT)).max(NARROWEST_PERCENT);
            let x = format!("{start:.2}%");
            start += width;
            view! { <rect class=part.0.name() x=x width=format!("{width:.2}%") height="100%" rx="3"></rect> }
        };
        let bar = parts.iter().map(part).collect_view();
        // The parts of a stacked bar are also given in words, so that they do not depend on colour.
        let breakdown = Some(parts.iter().map(in_words).collect::<Vec<_>>().join(", "))
            .filter(|words| self.parts.len() > 1 && !words.is_empty());
        view! {
            <li>
                <a href=href aria-current=is_current.then_some("true") title=breakdown>
                    <span>{self.label}</span> " " <svg aria-hidden="true">{bar}</svg> " " <strong class="number">{self.total()}</strong>
                </a>
            </li>
        }
    }
}

pub fn view(viewer: &CurrentUser, counts: &MigrationCounts) -> AnyView {
    let by_status = MigrationStatus::ALL.map(|status| Bar {
        label: migration_badge(status).0,
        filter: ("status", status.name()),
        parts: vec![(status, counts.count(status, None))],
    });
    let by_deadline = Due::ALL.map(|due| Bar {
        label: due_label(due),
        filter: ("due", due.name()),
        parts: MigrationStatus::ALL.map(|status| (status, counts.count(status, Some(due)))).into(),
    });
    let chart = |title: &'static str, bars: &[Bar]| {
        let longest = bars.iter().map(Bar::total).max().unwrap_or(0);
        view! {
            <section class="card chart" aria-label=title>
                <h2>{title}</h2>
                <ul>{bars.iter().map(|bar| bar.view(viewer, longest)).collect_view()}</ul>
            </section>
        }
    };
    let is_empty = by_status.iter().all(|bar| bar.total() == 0);
    (!is_empty).then(|| view! { <div class="grid">{chart("By status", &by_status)} {chart("By deadline", &by_deadline)}</div> }).into_any()
}
