//! The ticks of the role editor, kept closed under dependencies. This runs in the browser.

/// Rows are numbered by their place in the editor.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Selection {
    rows: Vec<Row>,
    dependents: Vec<Vec<usize>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Row {
    pub ticked: bool,
    /// It stays as it is, whatever is done to the others.
    pub fixed: bool,
    pub depends_on: Option<usize>,
}

impl Selection {
    pub fn new(rows: Vec<Row>) -> Self {
        let mut dependents = vec![Vec::new(); rows.len()];
        for (index, row) in rows.iter().enumerate() {
            if let Some(list) = row.depends_on.and_then(|needed| dependents.get_mut(needed)) {
                list.push(index);
            }
        }
        Self { rows, dependents }
    }

    pub fn is_ticked(&self, row: usize) -> bool {
        self.rows.get(row).is_some_and(|row| row.ticked)
    }

    /// Ticks or unticks `chosen`, and returns the other rows that had to follow.
    pub fn set(&mut self, chosen: &[usize], ticked: bool) -> Vec<usize> {
        let mut pending: Vec<usize> = chosen.iter().copied().filter(|&row| self.flip(row, ticked)).collect();
        let mut followers = Vec::new();
        while let Some(row) = pending.pop() {
            let linked =
                if ticked { Vec::from_iter(self.rows[row].depends_on) } else { self.dependents[row].clone() };
            for other in linked {
                if self.flip(other, ticked) {
                    followers.push(other);
                    pending.push(other);
                }
            }
        }
        followers.sort_unstable();
        followers
    }

    fn flip(&mut self, row: usize, ticked: bool) -> bool {
        let changeable = self.rows.get_mut(row).filter(|row| !row.fixed && row.ticked != ticked);
        changeable.map(|row| row.ticked = ticked).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chain(ticked: bool) -> Vec<Row> {
        [None, Some(0), Some(1), None].map(|depends_on| Row { ticked, fixed: false, depends_on }).to_vec()
    }

    #[test]
    fn ticking_brings_dependencies() {
        let mut selection = Selection::new(chain(false));
        assert_eq!(selection.set(&[2], true), [0, 1]);
        assert!(!selection.is_ticked(3));
    }

    #[test]
    fn unticking_takes_dependents() {
        let mut selection = Selection::new(chain(true));
        assert_eq!(selection.set(&[0], false), [1, 2]);
        assert!(selection.is_ticked(3));
    }

    #[test]
    fn a_fixed_row_never_changes() {
        let mut rows = chain(true);
        rows[2].fixed = true;
        let mut selection = Selection::new(rows);
        assert_eq!(selection.set(&[0, 2], false), [1]);
        assert!(selection.is_ticked(2));
    }
}
