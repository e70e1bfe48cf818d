//! Makes sqlx read the TLS settings of a Postgres URL as libpq does.

use sqlx::postgres::PgSslMode;
use url::Url;

use crate::{Error, Result};

/// The names that each setting can have in a URL.
const MODE: &[&str] = &["sslmode", "ssl-mode"];
const ROOT_CERTIFICATE: &[&str] = &["sslrootcert", "ssl-root-cert", "ssl-ca"];

/// Parses the URL, and rewrites the settings that sqlx would read differently from libpq.
pub(super) fn parse(text: &str) -> Result<Url> {
    let mut url = Url::parse(text)
        .map_err(|error| Error::Unsuitable(format!("the Postgres URL is not valid: {error}")))?;
    // sqlx does not support `sslpassword`, and would write its value to the log.
    let kept = Vec::from_iter(url.query_pairs().into_owned().filter(|(name, _)| name != "sslpassword"));
    url.query_pairs_mut().clear().extend_pairs(kept);

    let mode = setting(&url, MODE, "PGSSLMODE").map(|mode| parse_mode(&mode)).transpose()?;
    let root = setting(&url, ROOT_CERTIFICATE, "PGSSLROOTCERT").or_else(default_root_certificate);
    // sqlx ignores the root certificate in this mode. The last value of a parameter wins.
    if let (Some(PgSslMode::Require), Some(root)) = (mode, root) {
        if root == "system" {
            let advice = "for a certificate from a public authority, leave out sslrootcert=system and use \
                          sslmode=verify-full";
            return Err(Error::Unsuitable(advice.into()));
        }
        url.query_pairs_mut().append_pair("sslmode", "verify-ca");
        // The variable may hold the certificate itself, where the parameter can only name a file.
        if setting(&url, ROOT_CERTIFICATE, "PGSSLROOTCERT").is_none() {
            url.query_pairs_mut().append_pair("sslrootcert", &root);
        }
    }
    Ok(url)
}

/// The URL's last value for a setting, or else the environment's. An empty value is no value.
fn setting(url: &Url, names: &[&str], variable: &str) -> Option<String> {
    let in_url = url.query_pairs().filter(|(name, _)| names.contains(&name.as_ref())).last();
    let value = in_url.map(|(_, value)| value.into_owned()).or_else(|| std::env::var(variable).ok());
    value.filter(|value| !value.is_empty())
}

/// Rejects an unknown mode. sqlx would treat a misspelt `PGSSLMODE` as `prefer`, which verifies nothing.
fn parse_mode(text: &str) -> Result<PgSslMode> {
    text.parse().map_err(|_| {
        Error::Unsuitable(format!(
            "sslmode (or PGSSLMODE) must be disable, allow, prefer, require, verify-ca or verify-full, not {}",
            domain::support::wording::quote(text)
        ))
    })
}

fn default_root_certificate() -> Option<String> {
    let path = std::env::home_dir()?.join(".postgresql/root.crt");
    path.to_str().filter(|_| path.exists()).map(str::to_owned)
}
