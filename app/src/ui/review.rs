//! Renders a review: who would gain access and who would lose it.

use domain::support::wording::pluralize;
use leptos::prelude::*;

use super::{Badge, Tone, view};
use crate::response::{Direction, Review, ReviewLine};

/// A review's headline, warnings and findings.
#[component]
pub fn Findings(review: Review) -> AnyView {
    let line = |ReviewLine { direction, sentence, people, permissions }: ReviewLine| {
        let (text, tone) = match direction {
            Direction::Loss => ("Loss", Tone::Danger),
            Direction::Change => ("Change", Tone::Warning),
            Direction::Gain => ("Gain", Tone::Good),
            Direction::Kept => ("Kept", Tone::Neutral),
        };
        let all = |permissions: String| view! { <details><summary>"Which permissions"</summary> <p class="muted">{permissions}</p></details> };
        view! {
            <li>
                <Badge text tone />
                <div>
                    <p>{sentence}</p>
                    {people.into_iter().map(|people| view! { <p class="hint">{people}</p> }).collect_view()}
                    {permissions.map(all)}
                </div>
            </li>
        }
    };
    let left_out = (review.left_out > 0)
        .then(|| format!("And {}.", pluralize(review.left_out, "further change", "further changes")));
    view! {
        <h2>{review.headline}</h2>
        <Warnings warnings=review.warnings />
        {(!review.lines.is_empty()).then(|| view! {
            <ul class="findings" aria-label="Who gains and who loses">{review.lines.into_iter().map(line).collect_view()}</ul>
        })}
        {left_out.map(|left_out| view! { <p class="muted">{left_out}</p> })}
    }
}

/// The parts of a change that its author could not undo, and who could.
#[component]
pub fn Warnings(warnings: Vec<String>) -> impl IntoView {
    (!warnings.is_empty()).then(|| {
        view! {
            <div class="notice warning" role="note" aria-label="Warning">
                <strong>"You cannot undo this"</strong>
                {warnings.into_iter().map(|warning| view! { <p>{warning}</p> }).collect_view()}
            </div>
        }
    })
}

/// A review with Confirm and Cancel, at the top of a form that was sent and not yet saved.
#[component]
pub fn PendingReview(review: Review, cancel: String) -> AnyView {
    view! {
        <section class="review stack" aria-label="Review" tabindex="-1" autofocus>
            <p class="review-state">"Not saved yet"</p>
            <Findings review />
            <div class="actions">
                <button class="button primary">"Confirm"</button>
                <a class="button" href=cancel>"Cancel"</a>
            </div>
        </section>
    }
}
