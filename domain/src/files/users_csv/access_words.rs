//! Recognises the headers and values with which other systems say that someone's access is blocked or ends.
//!
//! Skipping such a column could leave a person with access that the file was meant to take away. So it is either
//! read as the user's status, or the file is refused. The words cover English, German, French, Spanish, Italian,
//! Portuguese, Dutch, Polish and Swedish, and are written without accents.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::support::message::{CsvMessage, Message, Quoted};
use crate::support::text::name_key;
use crate::support::wording::is_among;

/// Spreadsheets translate `true` and `false` into their own language.
const YES: &str = "true yes y 1 vrai oui wahr ja verdadero si verdadeiro sim vero waar prawda tak sant";
const NO: &str = "false no n 0 faux non falsch nein falso nao onwaar nee falsz nie falskt nej";

/// Words for "disabled", used as a value or as a header.
const BLOCKED: &str = "disabled deactivated inactive blocked suspended \
    deaktiviert inaktiv gesperrt blockiert desactive inactif bloque suspendu \
    deshabilitado desactivado inactivo bloqueado suspendido disabilitato disattivato inattivo bloccato sospeso \
    desativado desabilitado inativo suspenso uitgeschakeld gedeactiveerd inactief geblokkeerd \
    nieaktywny zablokowany wylaczony inaktiverad sparrad";
/// Words for "enabled", used as a value or as a header.
const ALLOWED: &str = "enabled active aktiv aktiviert actif habilitado activo abilitato attivo ativo \
    ingeschakeld actief aktywny";
/// Verbs that, as a header, ask whether to disable the user.
const BLOCK: &str = "disable deactivate block suspend sperren deaktivieren bloquer desactiver";
const STATUS: &str = "status state statut etat estado stato zustand";
/// Words before or after a status header that do not change its meaning, as in "Is active" or "Block sign
/// in".
const PREFIXES: &str =
    "is account user signin login konto benutzer compte utilisateur cuenta usuario conta utente";
const SUFFIXES: &str = "credential credentials signin login account user access";

/// A header that holds one of these is about limiting or ending access.
const LIMITING_PARTS: &str = "block expir revok restrict denied forbid readonly delet remov archiv offboard leaver \
    leavedate leaving departure enddate endtime endsat endson dateend validto validthr until lastday lastwork \
    contractend employmentend exitdate accountcontrol signinallowed loginallowed allowlogin allowsignin canlogin \
    cansignin activat aktivier inaktiv sperr ablauf gultig befrist austritt ausgeschieden ausgetreten enddatum vertragsende \
    losch gekundigt berechtig zugriff zugang gruppe desactiv bloqu statut droit datedefin datefin \
    findecontrat sortie echeance validite supprim deshabilit caduc vencim vigencia fechafin fechadefin fechadebaja \
    permiso grupo elimin disattiv disabilit blocc sospes scadenz datafine cessaz gruppi ruol desativ suspens \
    validade datafim desliga actief actiev blokk geschakeld verloop verval einddatum uitdienst geldig toegang \
    groep aktywn blokow wygas uprawnien sparrad slutdatum giltig behorighet";
/// Like [`LIMITING_PARTS`], but too short to search for inside other words.
const LIMITING_WORDS: &str =
    "end ends left deny lock ban exit ende bis rolle rollen acces fin depart baja hasta fim einde";
/// Under any header, one of these values says that the person should lose their access.
const LEAVING: &str = "terminated deprovisioned offboarded leaver revoked deleted delete removed remove archived \
    expired locked lockedout banned disable deactivate suspend ausgeschieden ausgetreten gekundigt geloscht";

/// Shorter values are skipped at once. Every cell of every unknown column is checked, and a file can hold
/// millions of tiny ones.
const SHORTEST_BLOCKING_WORD: usize = "locked".len();
/// Longer text is none of these words, and is not worth normalizing.
const LONGEST_TEXT: usize = 200;

/// In lower case and without accents.
fn unaccented(text: &str) -> String {
    let start: String = text.chars().take(LONGEST_TEXT).collect();
    name_key(&start)
        .nfd()
        .filter(|&c| !is_combining_mark(c))
        .map(|c| if c == 'ł' { 'l' } else { c })
        .collect()
}

fn letters(text: &str) -> String {
    unaccented(text).replace(|c: char| !c.is_alphanumeric(), "")
}

/// A column that says whether a user is disabled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StatusColumn {
    /// "Yes" disables, as under "Blocked".
    Blocked,
    /// "No" disables, as under "Active".
    Allowed,
    /// Holds words such as "active" and "suspended". A bare "yes" could mean either.
    Words,
}

impl StatusColumn {
    /// Recognizes a status column by its header. Text after a bracket is ignored, as in `Block sign in
    /// (Yes/No) [accountEnabled]`, where "yes" blocks.
    pub(crate) fn from_header(header: &str) -> Option<Self> {
        let key = letters(header.split(['(', '[']).next()?);
        let starts = PREFIXES.split_ascii_whitespace().filter_map(|prefix| key.strip_prefix(prefix));
        let mut cores = starts.chain([key.as_str()]).flat_map(|rest| {
            SUFFIXES
                .split_ascii_whitespace()
                .filter_map(move |suffix| rest.strip_suffix(suffix))
                .chain([rest])
        });
        cores.find_map(|core| match core {
            _ if is_among(core, BLOCKED) || is_among(core, BLOCK) => Some(Self::Blocked),
            _ if is_among(core, ALLOWED) => Some(Self::Allowed),
            _ => is_among(core, STATUS).then_some(Self::Words),
        })
    }

    /// Whether this value disables the user.
    pub(crate) fn disables(self, value: &str) -> Result<bool, Message> {
        let word = unaccented(value);
        match self {
            _ if is_among(&word, BLOCKED) => Ok(true),
            _ if is_among(&word, ALLOWED) => Ok(false),
            Self::Words => Err(CsvMessage::NotAStatus { value: Quoted::new(value) }.into()),
            _ if is_among(&word, YES) => Ok(self == Self::Blocked),
            _ if is_among(&word, NO) => Ok(self == Self::Allowed),
            _ => Err(CsvMessage::NotABoolean { value: Quoted::new(value) }.into()),
        }
    }
}

/// Whether an unknown header seems to be about limiting, ending or withholding access.
pub(crate) fn limits_access(header: &str) -> bool {
    let (words, key) = (unaccented(header), letters(header));
    let is_limiting = |word: &str| [LIMITING_WORDS, BLOCKED, ALLOWED].iter().any(|list| is_among(word, list));
    LIMITING_PARTS.split_ascii_whitespace().any(|part| key.contains(part))
        || words.split(|c: char| !c.is_alphanumeric()).any(is_limiting)
        || StatusColumn::from_header(header).is_some_and(|column| column != StatusColumn::Words)
}

/// Whether a value says that the person is blocked or has left.
pub fn says_blocked(value: &str) -> bool {
    if value.len() < SHORTEST_BLOCKING_WORD {
        return false;
    }
    let word = letters(value);
    is_among(&word, BLOCKED) || is_among(&word, LEAVING)
}
