//! Encrypts what a session holds, such as a new key on its way to the page that shows it.
//!
//! The encryption key is derived from the session's id. Only the browser has that id, and the database only
//! its hash, so any server can read the data during a request and nobody can from a copy of the database.

use ring::aead::{Aad, CHACHA20_POLY1305, LessSafeKey, NONCE_LEN, Nonce};
use ring::hkdf::{HKDF_SHA256, Salt};
use tower_sessions::session::Id;

use crate::db::token;
use crate::{Error, Result};

fn key(id: &Id) -> Option<LessSafeKey> {
    let material = Salt::new(HKDF_SHA256, b"rolewright").extract(&id.0.to_le_bytes());
    Some(LessSafeKey::new(material.expand(&[b"session data"], &CHACHA20_POLY1305).ok()?.into()))
}

/// Returns a random nonce followed by the ciphertext, in hexadecimal.
pub(super) fn encrypt(id: &Id, mut data: Vec<u8>) -> Result<String> {
    let nonce = token::random_bytes::<NONCE_LEN>()?;
    key(id)
        .and_then(|key| {
            key.seal_in_place_append_tag(Nonce::assume_unique_for_key(nonce), Aad::empty(), &mut data).ok()
        })
        .ok_or_else(|| Error::System("a session could not be encrypted".into()))?;
    Ok(hex::encode(nonce) + &hex::encode(data))
}

/// `None` if the text was changed, or belongs to another session.
pub(super) fn decrypt(id: &Id, text: &str) -> Option<Vec<u8>> {
    let mut bytes = hex::decode(text).ok()?;
    let (nonce, data) = bytes.split_first_chunk_mut::<NONCE_LEN>()?;
    let plain = key(id)?.open_in_place(Nonce::assume_unique_for_key(*nonce), Aad::empty(), data).ok()?;
    Some(plain.to_vec())
}

#[cfg(test)]
mod tests {
    use super::{Id, decrypt, encrypt};

    #[test]
    fn only_the_same_session_decrypts() -> crate::Result<()> {
        let text = encrypt(&Id(1), b"secret".into())?;
        assert_eq!(decrypt(&Id(1), &text), Some(b"secret".into()));
        assert_eq!(decrypt(&Id(2), &text), None);
        assert_eq!(decrypt(&Id(1), &text[..text.len() - 2]), None);
        assert_ne!(encrypt(&Id(1), b"secret".into())?, text);
        Ok(())
    }
}
