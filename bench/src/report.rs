//! Prints Markdown tables a row at a time, since a run takes minutes.

use std::time::Instant;

use anyhow::Result;

pub fn table(title: &str, columns: &[&str]) {
    println!("\n## {title}\n");
    row(columns);
    row(&vec!["---"; columns.len()]);
}

pub fn row<T: AsRef<str>>(cells: &[T]) {
    println!("| {} |", Vec::from_iter(cells.iter().map(AsRef::as_ref)).join(" | "));
}

/// A figure, marked if it misses its target.
pub fn mark_if_missed(figure: String, is_met: bool) -> String {
    if is_met { figure } else { format!("**{figure}, missed**") }
}

/// Formats a rounded number with thousands separators: "12,345".
pub fn whole(number: f64) -> String {
    let digits = format!("{number:.0}");
    let separator = |place: usize| (place > 0 && (digits.len() - place).is_multiple_of(3)).then_some(',');
    digits
        .chars()
        .enumerate()
        .flat_map(|(place, digit)| separator(place).into_iter().chain([digit]))
        .collect()
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples = Vec::from_iter(samples);
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied().unwrap_or(f64::NAN)
}

pub fn seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let started = Instant::now();
    work().map(|_| started.elapsed().as_secs_f64())
}
