//! Messages about a single value that someone entered.

use super::{Noun, Quoted};

messages! {
    /// Why a name, id, email, password or date was not accepted.
    pub enum InputMessage {
        Required = "input.required" => "This is required.",
        NameRequired = "input.name_required" => "Enter a name.",
        IdRequired = "input.id_required" => "Enter an id.",
        NotOneLine = "input.not_one_line" => "Line breaks and control characters are not allowed here.",
        ControlCharacter = "input.control_character" => "Control characters are not allowed here.",
        TooLong { most: usize, length: usize } = "input.too_long" =>
            "Use at most {most} characters; this has {length}.",
        TooShort { least: usize } = "input.too_short" => "Use at least {least} characters.",
        MalformedIdentifier = "input.malformed_identifier" =>
            "Start with a letter or digit, and use only letters, digits, “_”, “-” and “.”.",
        DotsAsId = "input.dots_as_id" => "An id cannot be “.” or “..”, which mean something else in a URL.",
        QuotedEmail = "input.quoted_email" => "Remove the quotation marks from this email address.",
        MalformedEmail = "input.malformed_email" => "Enter an email address, such as ana@example.com.",
        MalformedDate { text: Quoted } = "input.malformed_date" =>
            "{text} is not a date. Write it as 2027-03-31 or 2027-03-31T18:00:00Z.",
        AmbiguousName { typed: Quoted, candidates: Vec<Quoted> } = "input.ambiguous_name" => (
            "{typed} could mean {}, which look the same. Copy the exact one from an export, or rename one of \
             them.",
            Vec::from_iter(candidates.iter().map(Quoted::to_string)).join(" or ")
        ),
        NotFound { noun: Noun } = "record.not_found" => "There is no such {noun}.",
    }
}
