//! The demo's organizations and accounts. They are written through the same checked path as any other change.

use std::sync::Arc;

use anyhow::{Context, Result};
use app::DemoAccount;
use domain::Organization;
use domain::files::organization::OrganizationFile;
use domain::model::user::User;
use domain::support::time;
use jiff::ToSpan;
use store::identity::HashedPassword;
use store::identity::links::Purpose;
use store::{Author, Store};

/// The password of every demo account.
pub const PASSWORD: &str = "rolewright-demo";

const fn account(email: &'static str, who: &'static str) -> DemoAccount {
    DemoAccount { who, email, password: PASSWORD }
}

const STAFF: DemoAccount = account("sam@support.example", "Support staff");

/// The accounts that the demo prints and its sign-in page offers.
pub const ACCOUNTS: &[DemoAccount] = &[
    account("camille@lumiere.example", "Org Admin, on custom roles"),
    account("hugo@lumiere.example", "Org Manager"),
    account("ines@lumiere.example", "Group Manager"),
    account("theo@lumiere.example", "Business Manager"),
    account("feeds@atlas-maps.example", "Publisher"),
    account("astrid@norvik.example", "Org Admin, on the legacy system"),
    account("lars@norvik.example", "Business Manager, on the legacy system"),
    account("maya@forgeline.example", "Owner of an app platform"),
    account("priya@forgeline.example", "Developer on an app platform"),
    account("tess@forgeline.example", "End-User of shared apps"),
    account("noor@forgeline.example", "Help Desk, who assigns roles without holding them"),
    account("helen@northgate.example", "Tenant Owner in building automation"),
    account("marcus@northgate.example", "Automation Technician"),
    account("nadia@meridian.example", "Administrator of a CRM"),
    account("felix@meridian.example", "Sales Manager of a division"),
    account("lucia@meridian.example", "Sales Representative"),
    account("victor@meridian-group.example", "Controller in a system organization"),
    STAFF,
];

/// Organization files, each with the days from today to its migration deadline. All their users can sign in.
const ORGANIZATIONS: [(&str, i64); 6] = [
    (include_str!("../demo/lumiere.toml"), 0),
    (include_str!("../demo/norvik.toml"), 45),
    (include_str!("../demo/verlaine.toml"), 150),
    (include_str!("../demo/casa-verde.toml"), 90),
    (include_str!("../demo/harbour.toml"), 9),
    (include_str!("../demo/saint-roch.toml"), -3),
];

/// Organization files in which only the users in [`ACCOUNTS`] get a password.
const FURTHER_ORGANIZATIONS: [&str; 4] = [
    include_str!("../demo/forgeline.toml"),
    include_str!("../demo/northgate.toml"),
    include_str!("../demo/meridian.toml"),
    include_str!("../demo/meridian-group.toml"),
];

/// Fills an empty database with the demo's data.
pub async fn fill(store: &Store) -> Result<()> {
    let identity = store.identity();
    let issued = identity.first_staff_link().await?.context("the demo needs an empty database")?;
    identity
        .create_first_staff(&identity.link(&issued.token).await?, STAFF.email, "Sam Okafor", PASSWORD)
        .await?;

    // Hashing is slow by design. The password is public, so all users can share one hash.
    let hash = identity.hash_password(PASSWORD).await?;
    for (text, days_left) in ORGANIZATIONS {
        let mut file: OrganizationFile = toml::from_str(text)?;
        if let Some(legacy) = &mut file.legacy {
            legacy.ends_at = Some(time::iso_day(store.now() + (days_left * 24).hours()));
        }
        let organization = apply(store, file).await?;
        let enabled: Vec<_> = organization.users().filter(|user| !user.disabled).collect();
        for user in enabled {
            set_password(store, &organization, user, &hash).await?;
        }
    }
    for text in FURTHER_ORGANIZATIONS {
        let organization = apply(store, toml::from_str(text)?).await?;
        for account in ACCOUNTS {
            if let Some(user) = organization.user_by_email(account.email) {
                set_password(store, &organization, user, &hash).await?;
            }
        }
    }
    Ok(())
}

async fn apply(store: &Store, file: OrganizationFile) -> Result<Arc<Organization>> {
    Ok(store.directory().apply_file(Author::CommandLine, file, false, false).await?.organization)
}

/// Sets a password the way that a user would, by redeeming a link.
async fn set_password(
    store: &Store,
    organization: &Organization,
    user: &User,
    hash: &HashedPassword,
) -> Result<()> {
    let identity = store.identity();
    let issued =
        identity.issue_link(organization.id(), Author::CommandLine, user.id, Purpose::SetPassword).await?;
    identity.redeem_link_with_hash(&identity.link(&issued.token).await?, Some(hash)).await?;
    Ok(())
}
