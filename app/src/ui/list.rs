//! Lists that are searched, sorted and paged on the server. Their state is in the URL.

use domain::support::paging::{Paged, Search};
use leptos::prelude::*;

use super::{SelectOption, view};
use crate::request::RequestContext;

/// A drop-down that filters a list: its query parameter, its label and its options.
pub type Filter = (&'static str, &'static str, Vec<SelectOption>);

/// A list's sort order and page, read from the query, with the methods that render its controls.
#[derive(Debug, Clone, Copy)]
pub struct ListState<'a> {
    request: &'a RequestContext,
    /// The column to sort by, or "" for the list's own order.
    pub sort: &'a str,
    pub descending: bool,
    pub page: usize,
    per_page: usize,
}

impl<'a> ListState<'a> {
    pub const PER_PAGE: usize = 25;

    pub fn new(request: &'a RequestContext) -> Self {
        let sort = request.query("sort");
        Self {
            request,
            sort: sort.trim_start_matches('-'),
            descending: sort.starts_with('-'),
            page: request.query("page").parse().unwrap_or(1).max(1),
            per_page: Self::PER_PAGE,
        }
    }

    #[must_use]
    pub fn with_pages_of(self, per_page: usize) -> Self {
        Self { per_page, ..self }
    }

    pub fn search(&self) -> Search {
        Search::new(self.request.query("q"))
    }

    pub fn is_filtered(&self) -> bool {
        self.request.query.iter().any(|(key, value)| key != "sort" && !value.is_empty())
    }

    /// Cuts the current page out of `items`, which must be in ascending order. A page past the end gives the
    /// last one.
    pub fn paged<T>(&self, mut items: Vec<T>) -> Paged<T> {
        if self.descending {
            items.reverse();
        }
        let last = items.len().div_ceil(self.per_page).max(1);
        Paged::of(items, self.page.min(last), self.per_page)
    }

    /// A column header that sorts the list when clicked. `is_default` marks the column of the list's default
    /// order.
    pub fn column(&self, key: &'static str, label: &str, is_default: bool) -> AnyView {
        let is_current = self.sort == key || (is_default && self.sort.is_empty());
        let next = if is_current && !self.descending { format!("-{key}") } else { key.into() };
        let direction = is_current.then_some(if self.descending { "descending" } else { "ascending" });
        view! {
            <th scope="col" aria-sort=direction>
                <a href=self.request.url_with(&[("sort", &next), ("page", "")])>{label.to_owned()}</a>
            </th>
        }
    }

    pub fn search_bar(&self, plural: &str, filters: Vec<Filter>) -> AnyView {
        self.search_bar_with(plural, filters, None, "Search")
    }

    /// As [`Self::search_bar`]. `second` adds a search box: its query parameter, and the plural of what it
    /// searches.
    pub fn search_bar_with(
        &self,
        plural: &str,
        filters: Vec<Filter>,
        second: Option<(&'static str, &str)>,
        button: &'static str,
    ) -> AnyView {
        let request = self.request;
        let searches: Vec<(&'static str, &str)> = [("q", plural)].into_iter().chain(second).collect();
        let shown: Vec<&str> =
            searches.iter().map(|&(name, _)| name).chain(filters.iter().map(|&(name, ..)| name)).collect();
        let is_shown = |key: &str| key == "page" || shown.contains(&key);
        let carried: Vec<(String, String)> =
            request.query.iter().filter(|(key, _)| !is_shown(key)).cloned().collect();
        let filter = |(name, label, options): Filter| {
            let option = |option: SelectOption| view! { <option selected={option.value == request.query(name)} value=option.value.clone()>{option.label}</option> };
            view! { <select name=name aria-label=label>{options.into_iter().map(option).collect_view()}</select> }
        };
        let search = |(name, plural): (&'static str, &str)| {
            let label = format!("Search {}", plural.to_lowercase());
            view! { <input type="search" name=name value=request.query(name).to_owned() placeholder=label.clone() aria-label=label /> }
        };
        view! {
            <form method="get" action=request.path.clone() class="search-bar" role="search">
                {carried.into_iter().map(|(name, value)| view! { <input type="hidden" name=name value=value /> }).collect_view()}
                {searches.into_iter().map(search).collect_view()}
                {filters.into_iter().map(filter).collect_view()}
                <button class="button">{button}</button>
                {self.is_filtered().then(|| view! { <a href=request.path.clone()>{if button == "Search" { "Show all" } else { "Start again" }}</a> })}
            </form>
        }
    }

    /// The table and its pager. With no rows, it shows the title and advice in `empty` instead.
    pub fn table<T>(
        &self,
        paged: Paged<T>,
        head: AnyView,
        row: impl FnMut(T) -> AnyView,
        empty: (&str, &str),
    ) -> AnyView {
        if paged.items.is_empty() {
            return self.nothing(empty);
        }
        let pager = self.pager(&paged);
        table_view(head, paged.items.into_iter().map(row).collect(), pager)
    }

    /// The placeholder for an empty table. `empty` is the title and advice to show when no filter is active.
    pub fn nothing(&self, empty: (&str, &str)) -> AnyView {
        let (title, advice) =
            if self.is_filtered() { ("Nothing matches", "Try fewer words, or show all.") } else { empty };
        view! { <div class="card empty"><h2>{title.to_owned()}</h2><p class="muted">{advice.to_owned()}</p></div> }
    }

    pub fn pager<T>(&self, paged: &Paged<T>) -> AnyView {
        self.pager_view(paged.page, paged.last_page, paged.items.len(), paged.total)
    }

    fn pager_view(&self, page: usize, last_page: usize, shown: usize, total: usize) -> AnyView {
        let first = (page - 1) * self.per_page + 1;
        let range = format!("{first}–{} of {total}", first + shown - 1);
        let step = |label: &'static str, to: usize| {
            let href = self.request.url_with(&[("page", &to.to_string())]);
            (1..=last_page).contains(&to).then(|| view! { <a class="button small" href=href>{label}</a> })
        };
        view! {
            <nav class="pager" aria-label="Pages of the list">
                <span class="muted">{range}</span>
                {step("Previous", page - 1)}
                {step("Next", page + 1)}
            </nav>
        }
    }
}

/// Renders the table. It is separate from the generic [`ListState::table`], so that it is compiled only once.
fn table_view(head: AnyView, rows: Vec<AnyView>, pager: AnyView) -> AnyView {
    view! {
        <div class="card table" role="region" aria-label="List" tabindex="0">
            <table>
                <thead><tr>{head}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
        </div>
        {pager}
    }
}
