//! The permission matrix: a table with a column for each role and a row for each permission.

use crate::authority::Authority;
use crate::model::catalog::{BaseRole, Catalog, Permission, Section, Subsection};
use crate::model::grants::Grants;
use crate::model::reach::Reach;
use crate::model::role::Role;
use crate::organization::Organization;
use crate::support::csv::Sheet;
use crate::support::message::Noun;
use crate::support::paging::Search;
use crate::support::refusal::Refusal;

/// Starts the key of a base role's column. No API id has a colon, so it cannot clash with a role's key.
const BASE_ROLE_PREFIX: &str = "base:";

/// A column of the matrix: a base role or a role.
#[derive(Debug, Clone, Copy)]
pub enum Column<'a> {
    Base(&'a BaseRole),
    Role(&'a Role),
}

/// What one role, taken alone, gives of one permission.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cell {
    No,
    /// The role gives a capability, or a permission that takes its reach from the holder's base role.
    Yes,
    Reach(Reach),
    /// Every user has it, whatever the role says.
    Open,
    /// On each resource that is shared with this role.
    Shared,
    /// The role has it, and the organization's plan does not.
    OutsidePlan,
    /// The role has it at a reach that counts as nothing in a system organization.
    BelowSystem,
}

impl Cell {
    pub fn is_given(self) -> bool {
        matches!(self, Self::Yes | Self::Open | Self::Reach(_) | Self::Shared)
    }

    /// Its name in the API.
    pub fn name(self) -> &'static str {
        match self {
            Self::No => "no",
            Self::Yes => "yes",
            Self::Reach(reach) => reach.name(),
            Self::Open => "open",
            Self::Shared => "shared",
            Self::OutsidePlan => "outside_plan",
            Self::BelowSystem => "below_system",
        }
    }

    /// The words that the console and the CSV file show.
    pub fn text(self, catalog: &Catalog) -> &str {
        match self {
            Self::No => "No",
            Self::Yes => "Yes",
            Self::Reach(reach) => catalog.labels.reach(reach),
            Self::Open => "Open to everyone",
            Self::Shared => "Where shared",
            Self::OutsidePlan => "Not in the plan",
            Self::BelowSystem => "No effect here",
        }
    }
}

impl<'a> Column<'a> {
    /// A role's API id, or a base role's name after "base:".
    pub fn key(self) -> String {
        match self {
            Self::Base(base) => format!("{BASE_ROLE_PREFIX}{}", base.name),
            Self::Role(role) => role.api_id.clone(),
        }
    }

    /// The column's heading. A base role is marked as one, because it often has the name of its built-in
    /// role.
    pub fn label(self) -> String {
        match self {
            Self::Base(base) => format!("{} (base role)", base.label),
            Self::Role(role) => role.name.clone(),
        }
    }

    /// The type that it is shared on, for a resource role.
    pub fn resource(self) -> Option<&'a str> {
        if let Self::Role(role) = self { role.resource.as_deref() } else { None }
    }

    fn grants(self) -> &'a Grants {
        match self {
            Self::Base(base) => &base.grants,
            Self::Role(role) => &role.grants,
        }
    }

    /// What this column's role gives of a permission.
    pub fn cell(self, organization: &Organization, permission: &Permission) -> Cell {
        let catalog = organization.catalog();
        if permission.resource.is_some_and(|kind| organization.is_open(kind))
            && organization.plan_includes(permission)
        {
            return Cell::Open;
        }
        let stated = catalog.replacements(permission).filter_map(|named| self.grants().stated(named.id));
        let is_for_shares =
            |kind: &str| permission.resource.is_some_and(|own| catalog.resource_type(own).name == kind);
        let Some(reach) = stated.max().filter(|_| self.resource().is_none_or(is_for_shares)) else {
            return Cell::No;
        };
        match reach {
            _ if !organization.plan_includes(permission) => Cell::OutsidePlan,
            _ if permission.resource.is_none() => Cell::Yes,
            _ if organization.settings().system && reach != Some(Reach::System) => Cell::BelowSystem,
            _ if self.resource().is_some() => Cell::Shared,
            Some(reach) => Cell::Reach(reach),
            None => Cell::Yes,
        }
    }
}

/// Selects the rows of a matrix.
#[derive(Debug, Clone, Default)]
pub struct MatrixFilter<'a> {
    pub search: Search,
    /// A section's name, or empty for all.
    pub section: &'a str,
    /// Leaves out the permissions on which all columns agree.
    pub only_differences: bool,
}

/// A row of the matrix: a permission, with its place in the catalog.
#[derive(Debug, Clone, Copy)]
pub struct MatrixRow<'a> {
    pub section: &'a Section,
    pub subsection: &'a Subsection,
    pub permission: &'a Permission,
}

/// Roles against permissions. Cells are computed on demand, since a page shows few of them.
#[derive(Debug, Clone)]
pub struct Matrix<'a> {
    pub organization: &'a Organization,
    pub columns: Vec<Column<'a>>,
    pub rows: Vec<MatrixRow<'a>>,
}

impl<'a> Authority<'a> {
    /// All the columns: base roles, then roles, then the resource roles of each type.
    pub fn columns(&self) -> Result<Vec<Column<'a>>, Refusal> {
        let catalog = self.organization.catalog();
        let mut roles = self.roles(&Search::default())?;
        roles.sort_by_key(|role| {
            role.resource.as_ref().map(|kind| catalog.declared_type(kind).map(|kind| kind.id))
        });
        Ok(catalog.base_roles.iter().map(Column::Base).chain(roles.into_iter().map(Column::Role)).collect())
    }

    /// The column with this [key](Column::key).
    pub fn column(&self, key: &str) -> Result<Column<'a>, Refusal> {
        let found = self.columns()?.into_iter().find(|column| column.key().eq_ignore_ascii_case(key));
        found.ok_or_else(|| Refusal::no_such(Noun::Role))
    }
}

impl<'a> Matrix<'a> {
    pub fn new(organization: &'a Organization, columns: Vec<Column<'a>>, filter: &MatrixFilter<'_>) -> Self {
        let outline = organization.catalog().outline();
        let rows =
            outline.map(|(section, subsection, permission)| MatrixRow { section, subsection, permission });
        let mut matrix = Self { organization, columns, rows: Vec::new() };
        let is_kept = |row: &MatrixRow<'_>| {
            let MatrixRow { section, subsection, permission } = row;
            ["", &section.name].contains(&filter.section)
                && filter.search.matches(&[
                    &section.label,
                    &subsection.label,
                    &permission.label,
                    &permission.name,
                ])
                && (!filter.only_differences || matrix.differs(permission))
        };
        matrix.rows = rows.filter(is_kept).collect();
        matrix
    }

    pub fn cells(&self, permission: &Permission) -> impl Iterator<Item = Cell> {
        self.columns.iter().map(|column| column.cell(self.organization, permission))
    }

    /// Whether any two columns have different cells for a permission.
    pub fn differs(&self, permission: &Permission) -> bool {
        let mut cells = self.cells(permission);
        cells.next().is_some_and(|first| cells.any(|other| other != first))
    }

    pub fn csv(&self) -> Vec<u8> {
        let mut sheet = Sheet::new();
        let headings = ["Section", "Subsection", "Permission", "Name"].map(String::from);
        sheet.row(headings.into_iter().chain(self.columns.iter().map(|column| column.label())));
        for MatrixRow { section, subsection, permission } in &self.rows {
            let names = [&section.label, &subsection.label, &permission.label, &permission.name];
            let cells = self.cells(permission).map(|cell| cell.text(self.organization.catalog()));
            sheet.row(names.into_iter().map(String::as_str).chain(cells));
        }
        sheet.into_bytes()
    }
}
