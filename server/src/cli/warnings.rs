//! Prints the store's warnings on standard error, for the commands that have no log.

use std::fmt;

use tracing::{Event, Subscriber};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

pub fn print_to_stderr() {
    let warnings = tracing_subscriber::fmt()
        .with_env_filter("rolewright_store=warn")
        .with_writer(std::io::stderr)
        .with_ansi(false)
        .event_format(Plain);
    // This fails if a program that embeds the command line has its own subscriber, which then gets the warnings.
    warnings.try_init().ok();
}

/// Formats an event as `warning: MESSAGE`.
struct Plain;

impl<S, N> FormatEvent<S, N> for Plain
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'a> FormatFields<'a> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, N>,
        mut out: Writer<'_>,
        event: &Event<'_>,
    ) -> fmt::Result {
        out.write_str("warning: ")?;
        context.format_fields(out.by_ref(), event)?;
        writeln!(out)
    }
}
