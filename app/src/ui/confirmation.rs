//! The confirmation page before a step such as a deletion. It names the record and the consequences.

use leptos::prelude::*;

use super::{Form, FormStart, Page, view};

/// The parts of a confirmation page other than its text.
pub struct Confirmation {
    pub form: Form,
    pub title: String,
    pub button: &'static str,
    /// Where Cancel leads: a label and an address.
    pub back: (String, String),
}

impl Confirmation {
    /// The page, with its button styled as destructive.
    pub fn page(self, consequences: AnyView) -> Page {
        self.page_with("button destructive", consequences)
    }

    /// The page with an ordinary button, for a step that destroys nothing.
    pub fn plain_page(self, consequences: AnyView) -> Page {
        self.page_with("button primary", consequences)
    }

    fn page_with(self, button_class: &'static str, consequences: AnyView) -> Page {
        let Self { form, title, button, back: (label, url) } = self;
        let body = view! {
            <form method="post" action=form.action() class="card stack confirmation">
                <FormStart form=&form refused="Nothing was changed." keeps_draft=false />
                {consequences}
                <div class="card-foot">
                    <a class="button" href=url.clone()>"Cancel"</a>
                    <button class=button_class>{button}</button>
                </div>
            </form>
        };
        Page::new(title, body).parent(label, url)
    }
}
