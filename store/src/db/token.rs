//! Random tokens and their hashes. A token is too long to guess, so it is safe to store under a fast hash.

use sha2::{Digest, Sha256};

use crate::{Error, Result};

pub(crate) fn random_bytes<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| Error::System(format!("no randomness: {error}")))?;
    Ok(bytes)
}

/// A new secret of 192 random bits, in hexadecimal.
pub(crate) fn new_token() -> Result<String> {
    random_bytes::<24>().map(hex::encode)
}

pub(crate) fn digest(secret: &str) -> [u8; 32] {
    Sha256::digest(secret).into()
}

/// The SHA-256 digest of `secret`, in hexadecimal.
pub(crate) fn hash(secret: &str) -> String {
    hex::encode(digest(secret))
}

/// A generator of random ids. It asks the system for randomness only once, so generating an id cannot fail.
pub(crate) fn id_source() -> Result<impl FnMut() -> u64> {
    let mut state = random_bytes::<32>()?;
    Ok(move || {
        state = Sha256::digest(state).into();
        let [a, b, c, d, e, f, g, h, ..] = state;
        u64::from_le_bytes([a, b, c, d, e, f, g, h])
    })
}
