//! The pages that one-time links open: choosing a password, creating the first staff account, and signing in.

use axum::response::{IntoResponse, Redirect};
use domain::Refusal;
use domain::support::limits;
use domain::support::message::{ConsoleMessage, Noun};
use leptos::prelude::*;
use store::Account;
use store::identity::links::{Link, Purpose};

use crate::request::{RequestContext, paths};
use crate::response::{ActionResult, ActionSuccess, AppError};
use crate::shell::Reply;
use crate::ui::{Form, FormStart, Page, TextField, view};

/// Opens a link: it shows the form that the link is for, or signs its holder in.
pub async fn page(request: RequestContext) -> Result<Reply, AppError> {
    let link = request.store().identity().link(request.param("token")).await?;
    Ok(match link.purpose {
        Purpose::FirstStaff => first_staff_page(&request).into(),
        Purpose::SetPassword => {
            request.store().identity().check_link_key(&link).await?;
            let (email, organization) = holder(&request, &link).await?;
            password_page(&request, email, &organization).into()
        }
        // A HEAD request comes from a link checker, which must not use the link up.
        Purpose::SignIn if !request.is_get => ().into_response().into(),
        Purpose::SignIn => {
            request.store().identity().sign_in_with_link(&request.session, &link).await?;
            Redirect::to(&paths::root()).into_response().into()
        }
    })
}

/// The email of the account that a link is for, and the name of its organization.
async fn holder(request: &RequestContext, link: &Link) -> Result<(String, String), AppError> {
    match link.account.ok_or_else(|| Refusal::no_such(Noun::Account))? {
        Account::Staff(id) => {
            Ok((request.store().identity().staff_member(id).await?.email, "the support team".into()))
        }
        Account::User(organization, user) => {
            let organization = request.store().organization(organization).await?;
            let user = organization.user(user).ok_or_else(|| Refusal::no_such(Noun::Account))?;
            Ok((user.email.clone(), organization.settings().name.clone()))
        }
    }
}

/// The two fields for choosing a password.
#[component]
pub fn NewPassword(#[prop(into)] form: Form) -> AnyView {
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
        Err(Refusal::invalid("password_again", ConsoleMessage::PasswordsDiffer))
    }
}

fn password_page(request: &RequestContext, email: String, organization: &str) -> Page {
    let form = request.form::<RedeemLink>().with("token", request.param("token"));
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

fn first_staff_page(request: &RequestContext) -> Page {
    let form = request.form::<CreateFirstStaff>().with("token", request.param("token"));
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
) -> ActionResult {
    let request = RequestContext::current()?;
    let link = request.store().identity().link(&token).await?;
    check_repeated(&password, &password_again)?;
    let account = request.store().identity().redeem_link(&link, Some(&password)).await?;
    request.store().identity().sign_in(&request.session, account).await?;
    Ok(ActionSuccess::notice("Your password is saved.").then(request.current_user().await?.start_page()))
}

#[server(prefix = "/actions", endpoint = "link/first-staff")]
pub async fn create_first_staff(
    token: String,
    #[server(default)] name: String,
    #[server(default)] email: String,
    #[server(default)] password: String,
    #[server(default)] password_again: String,
) -> ActionResult {
    let request = RequestContext::current()?;
    let link = request.store().identity().link(&token).await?;
    check_repeated(&password, &password_again)?;
    let account = request.store().identity().create_first_staff(&link, &email, &name, &password).await?;
    request.store().identity().sign_in(&request.session, account).await?;
    Ok(ActionSuccess::notice("Your staff account is ready.").then(paths::staff::organizations()))
}
