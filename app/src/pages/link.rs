//! Where a one-time link leads.

use axum::response::{IntoResponse, Redirect, Response};
use domain::{Refusal, limits};
use leptos::prelude::*;
use store::Account;
use store::links::{Link, Purpose};

use crate::answer::{Done, Failure};
use crate::ui::{Form, FormStart, Page, TextField};
use crate::visit::Visit;

pub async fn page(visit: Visit) -> Response {
    open(&visit).await.unwrap_or_else(|failure| visit.fail(failure))
}

async fn open(visit: &Visit) -> Result<Response, Failure> {
    let link = visit.store().link(visit.param("token")).await?;
    match link.purpose {
        Purpose::FirstStaff => Ok(visit.show(|| Ok(first_staff_page(visit)))),
        Purpose::SetPassword => {
            visit.store().check_link_key(&link).await?;
            let (email, organization) = holder(visit, &link).await?;
            Ok(visit.show(|| Ok(password_page(visit, email, &organization))))
        }
        // A HEAD request is a link checker, not a person.
        Purpose::SignIn if !visit.is_get => Ok(().into_response()),
        Purpose::SignIn => {
            visit.store().sign_in_with_link(&visit.session, &link).await?;
            Ok(Redirect::to("/").into_response())
        }
    }
}

/// The email that a link is for, and where that account is.
async fn holder(visit: &Visit, link: &Link) -> Result<(String, String), Failure> {
    match link.account.ok_or_else(|| Refusal::not_found("account"))? {
        Account::Staff(id) => Ok((visit.store().staff_member(id).await?.email, "the support team".into())),
        Account::User(organization, user) => {
            let organization = visit.store().organization(organization).await?;
            let user = organization.user(user).ok_or_else(|| Refusal::not_found("account"))?;
            Ok((user.email.clone(), organization.settings().name.clone()))
        }
    }
}

#[component]
pub fn NewPassword(#[prop(into)] form: Form) -> impl IntoView {
    let hint =
        format!("At least {} characters. A few unrelated words work well.", limits::PASSWORD_MIN_LENGTH);
    view! {
        <TextField form=&form name="password" label="New password" kind="password" autocomplete="new-password" hint required=true />
        <TextField form=&form name="password_again" label="Repeat the password" kind="password" autocomplete="new-password" required=true />
    }
}

pub fn check_repeated(password: &str, again: &str) -> Result<(), Refusal> {
    if password == again {
        Ok(())
    } else {
        Err(Refusal::invalid("password_again", "The two passwords differ."))
    }
}

fn password_page(visit: &Visit, email: String, organization: &str) -> Page {
    let form = visit.form::<RedeemLink>().with("token", visit.param("token"));
    let body = view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form />
            <TextField form=&form name="email" label="Email" value=email autocomplete="username" read_only=true />
            <NewPassword form=&form />
            <button class="button primary">"Save and sign in"</button>
        </form>
    };
    Page::new("Choose a password", body).lead(format!("For your account with {organization}."))
}

fn first_staff_page(visit: &Visit) -> Page {
    let form = visit.form::<CreateFirstStaff>().with("token", visit.param("token"));
    let body = view! {
        <form method="post" action=form.action() class="card stack">
            <FormStart form=&form />
            <TextField form=&form name="name" label="Name" autocomplete="name" required=true />
            <TextField form=&form name="email" label="Email" autocomplete="username" required=true />
            <NewPassword form=&form />
            <button class="button primary">"Create the account"</button>
        </form>
    };
    Page::new("Welcome to Rolewright", body)
        .lead("Create the first staff account. With it you add organizations and invite your team.")
}

#[server(prefix = "/actions", endpoint = "link/redeem")]
pub async fn redeem_link(
    token: String,
    #[server(default)] password: String,
    #[server(default)] password_again: String,
) -> Result<Done, Failure> {
    let visit = Visit::current()?;
    let link = visit.store().link(&token).await?;
    check_repeated(&password, &password_again)?;
    let account = visit.store().redeem(&link, Some(&password)).await?;
    visit.store().sign_in(&visit.session, account).await?;
    Ok(Done::notice("Your password is saved.").then(visit.viewer().await?.start_page()))
}

#[server(prefix = "/actions", endpoint = "link/first-staff")]
pub async fn create_first_staff(
    token: String,
    #[server(default)] name: String,
    #[server(default)] email: String,
    #[server(default)] password: String,
    #[server(default)] password_again: String,
) -> Result<Done, Failure> {
    let visit = Visit::current()?;
    let link = visit.store().link(&token).await?;
    check_repeated(&password, &password_again)?;
    let account = visit.store().create_first_staff(&link, &email, &name, &password).await?;
    visit.store().sign_in(&visit.session, account).await?;
    Ok(Done::notice("Your staff account is ready.").then("/staff"))
}
