//! Lists that search, sort and page on the server, with all of that in the URL.

use domain::listing::{Paged, Search};
use leptos::prelude::*;

use super::Opt;
use crate::visit::Visit;

#[derive(Debug, Clone, Copy)]
pub struct ListState<'a> {
    visit: &'a Visit,
    /// The column to sort by, or "" for the list's own order.
    pub sort: &'a str,
    pub descending: bool,
    pub page: usize,
}

impl<'a> ListState<'a> {
    pub const PER_PAGE: usize = 25;

    pub fn new(visit: &'a Visit) -> Self {
        let sort = visit.query("sort");
        Self {
            visit,
            sort: sort.trim_start_matches('-'),
            descending: sort.starts_with('-'),
            page: visit.query("page").parse().unwrap_or(1).max(1),
        }
    }

    pub fn search(&self) -> Search {
        Search::new(self.visit.query("q"))
    }

    pub fn is_filtered(&self) -> bool {
        self.visit.query.iter().any(|(key, value)| key != "sort" && !value.is_empty())
    }

    /// `items` are in ascending order. A page past the end is the last one.
    pub fn paged<T>(&self, mut items: Vec<T>) -> Paged<T> {
        if self.descending {
            items.reverse();
        }
        let last = items.len().div_ceil(Self::PER_PAGE).max(1);
        Paged::of(items, self.page.min(last), Self::PER_PAGE)
    }

    /// A column's header, which sorts by it. `is_default` is for the column of the list's own order.
    pub fn column(&self, key: &'static str, label: &'static str, is_default: bool) -> AnyView {
        let is_current = self.sort == key || (is_default && self.sort.is_empty());
        let next = if is_current && !self.descending { format!("-{key}") } else { key.into() };
        let direction = is_current.then_some(if self.descending { "descending" } else { "ascending" });
        view! {
            <th scope="col" aria-sort=direction>
                <a href=self.visit.url_with(&[("sort", &next), ("page", "")])>{label}</a>
            </th>
        }
        .into_any()
    }

    pub fn search_bar(&self, plural: &str, filters: Vec<(&'static str, &'static str, Vec<Opt>)>) -> AnyView {
        let visit = self.visit;
        let is_shown =
            |key: &str| key == "q" || key == "page" || filters.iter().any(|(name, ..)| *name == key);
        let carried: Vec<(String, String)> =
            visit.query.iter().filter(|(key, _)| !is_shown(key)).cloned().collect();
        let filter = |(name, label, options): (&'static str, &'static str, Vec<Opt>)| {
            let option = |option: Opt| view! { <option selected={option.value == visit.query(name)} value=option.value.clone()>{option.label}</option> };
            view! { <select name=name aria-label=label>{options.into_iter().map(option).collect_view()}</select> }
        };
        let label = format!("Search {}", plural.to_lowercase());
        view! {
            <form method="get" action=visit.path.clone() class="search-bar" role="search">
                {carried.into_iter().map(|(name, value)| view! { <input type="hidden" name=name value=value /> }).collect_view()}
                <input type="search" name="q" value=visit.query("q").to_owned() placeholder=label.clone() aria-label=label />
                {filters.into_iter().map(filter).collect_view()}
                <button class="button">"Search"</button>
                {self.is_filtered().then(|| view! { <a href=visit.path.clone()>"Show all"</a> })}
            </form>
        }
        .into_any()
    }

    /// The table and its pager; or, with no rows, what to do next.
    pub fn table<T, Row: IntoView + 'static>(
        &self,
        paged: Paged<T>,
        head: impl IntoView,
        row: impl FnMut(T) -> Row,
        empty: (&str, &str),
    ) -> AnyView {
        let Paged { items, page, last_page, total } = paged;
        if items.is_empty() {
            let (title, advice) =
                if self.is_filtered() { ("Nothing matches", "Try fewer words, or show all.") } else { empty };
            return view! { <div class="card empty"><h2>{title.to_owned()}</h2><p class="muted">{advice.to_owned()}</p></div> }.into_any();
        }
        let first = (page - 1) * Self::PER_PAGE + 1;
        let range = format!("{first}–{} of {total}", first + items.len() - 1);
        let step = |label: &'static str, to: usize| {
            let href = self.visit.url_with(&[("page", &to.to_string())]);
            (1..=last_page).contains(&to).then(|| view! { <a class="button small" href=href>{label}</a> })
        };
        view! {
            <div class="card table" role="region" aria-label="List" tabindex="0">
                <table>
                    <thead><tr>{head.into_view().into_any()}</tr></thead>
                    <tbody>{items.into_iter().map(row).collect_view()}</tbody>
                </table>
            </div>
            <nav class="pager" aria-label="Pages of the list">
                <span class="muted">{range}</span>
                {step("Previous", page - 1)}
                {step("Next", page + 1)}
            </nav>
        }
        .into_any()
    }
}
