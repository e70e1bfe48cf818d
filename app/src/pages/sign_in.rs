//! Signing in and out.

use axum::response::{IntoResponse, Redirect, Response};
use domain::Refusal;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use store::{Account, Proof};

use crate::actions::local_url;
use crate::answer::{Answer, Done, Failure};
use crate::ui::{CardHead, FormStart, Page, TextField};
use crate::visit::{DemoAccount, Viewer, Visit};

const CHOICE: &str = "choice";
const CHOICE_SECONDS: i64 = 5 * 60;

/// The accounts whose password matched, kept in the session until one is chosen.
#[derive(Debug, Serialize, Deserialize)]
struct Choice {
    proofs: Vec<Proof>,
    next: String,
    until: i64,
}

impl Choice {
    async fn pending(visit: &Visit) -> Result<Self, Failure> {
        let choice: Option<Self> = visit.session.get(CHOICE).await?;
        choice.filter(|choice| visit.store().now().as_second() < choice.until).ok_or(Failure::SignedOut)
    }
}

pub async fn start(viewer: Viewer) -> Response {
    Redirect::to(&viewer.start_page()).into_response()
}

pub async fn page(visit: Visit) -> Response {
    visit.show(|| {
        let form = visit.form::<SignIn>().with("next", visit.query("next"));
        let body = view! {
            <form method="post" action=form.action() class="card stack">
                <FormStart form=&form refused="You were not signed in." />
                <TextField form=&form name="email" label="Email" autocomplete="username" required=true />
                <TextField form=&form name="password" label="Password" kind="password" autocomplete="current-password" required=true />
                <button class="button primary">"Sign in"</button>
                <p class="hint">"Forgot your password? An administrator of your organization can make you a link to choose a new one."</p>
            </form>
            {demo_accounts(&visit)}
        };
        Ok(Page::new("Sign in", body))
    })
}

fn demo_accounts(visit: &Visit) -> Option<AnyView> {
    let accounts = visit.console.demo_accounts;
    let row = |account: &DemoAccount| {
        let form = visit.form::<SignIn>().with("email", account.email).with("password", account.password);
        view! {
            <li>
                <span class="choice-text"><span>{account.who}</span> <span class="muted">{account.email}</span></span>
                {form.button("Try", "button small", account.who)}
            </li>
        }
    };
    let text = format!("Every account has the password “{}”.", accounts.first()?.password);
    let rows = accounts.iter().map(row).collect_view();
    Some(view! { <section class="card"><CardHead title="This is the demo" text /> <ul class="rows">{rows}</ul></section> }.into_any())
}

pub async fn choice_page(visit: Visit) -> Response {
    let named = async {
        let mut named = Vec::new();
        for Proof { account, .. } in Choice::pending(&visit).await?.proofs {
            let name = match account.organization() {
                Some(id) => visit.store().organization(id).await?.settings().name.clone(),
                None => "Support".into(),
            };
            named.push((visit.form::<ChooseAccount>().with("account", account), name));
        }
        Ok::<_, Failure>(named)
    };
    let named = named.await;
    visit.show(|| {
        let buttons = named?.into_iter().map(|(form, name)| form.button(&name, "button", "")).collect_view();
        let page = Page::new("Choose an organization", view! { <div class="card stack">{buttons}</div> });
        Ok(page.lead("Your email and password belong to more than one."))
    })
}

async fn enter(visit: &Visit, proof: &Proof, next: &str) -> Answer {
    visit.store().sign_in_with(&visit.session, proof).await?;
    Ok(Done::default().then(local_url(next).unwrap_or("/")))
}

#[server(prefix = "/actions", endpoint = "sign-in")]
pub async fn sign_in(
    #[server(default)] email: String,
    #[server(default)] password: String,
    #[server(default)] next: String,
) -> Result<Done, Failure> {
    let visit = Visit::current()?;
    let proofs = visit.store().accounts_matching(&email, &password, visit.address).await?;
    match &proofs[..] {
        [] => Err(Refusal::invalid("password", "The email or the password is not right.").into()),
        [proof] => enter(&visit, proof, &next).await,
        _ => {
            // The password has been proved, so from here the session is worth stealing.
            visit.session.clear().await;
            visit.session.cycle_id().await?;
            let until = visit.store().now().as_second() + CHOICE_SECONDS;
            visit.session.insert(CHOICE, Choice { proofs, next, until }).await?;
            Ok(Done::default().then("/sign-in/choose"))
        }
    }
}

#[server(prefix = "/actions", endpoint = "sign-in/choose")]
pub async fn choose_account(account: Account) -> Result<Done, Failure> {
    let visit = Visit::current()?;
    let choice = Choice::pending(&visit).await?;
    let proof = choice.proofs.iter().find(|proof| proof.account == account);
    enter(&visit, proof.ok_or_else(|| Refusal::not_found("account"))?, &choice.next).await
}

#[server(prefix = "/actions", endpoint = "sign-out")]
pub async fn sign_out() -> Result<Done, Failure> {
    Visit::current()?.session.flush().await?;
    Ok(Done::default().then("/sign-in"))
}
