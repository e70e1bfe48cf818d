//! Random tokens. They are too long to guess, so a fast hash is enough to keep them by.

use sha2::{Digest, Sha256};

use crate::{Error, Result};

pub(crate) fn random_bytes<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(|error| Error::System(format!("no randomness: {error}")))?;
    Ok(bytes)
}

pub(crate) fn new_token() -> Result<String> {
    random_bytes::<24>().map(hex::encode)
}

pub(crate) fn digest(secret: &str) -> [u8; 32] {
    Sha256::digest(secret).into()
}

pub(crate) fn hash(secret: &str) -> String {
    hex::encode(digest(secret))
}

/// An endless source of ids, from one random seed.
pub(crate) fn id_source() -> Result<impl FnMut() -> u64> {
    let mut state = random_bytes::<32>()?;
    Ok(move || {
        state = Sha256::digest(state).into();
        let [a, b, c, d, e, f, g, h, ..] = state;
        u64::from_le_bytes([a, b, c, d, e, f, g, h])
    })
}
