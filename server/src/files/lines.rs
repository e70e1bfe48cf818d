//! Finds the line of each mistake from its path, such as `users[2].email`.

use std::collections::HashMap;
use std::convert::Infallible;

use toml::de::{DeTable, DeValue};

use super::json;

/// Paths are cut to this many characters, so that one huge key slows nothing down.
pub const MAX_PATH_CHARS: usize = 300;

/// The offset of each path that is looked for, once it has been found.
type Offsets<'p> = HashMap<&'p str, Option<usize>>;

pub fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// The line of each path. For a path that is not in the file, it is the line of its nearest ancestor that is.
pub fn locate(text: &str, is_json: bool, paths: &[&str]) -> Vec<Option<usize>> {
    let mut offsets: Offsets<'_> =
        paths.iter().flat_map(|path| path_and_ancestors(path)).map(|it| (it, None)).collect();
    if is_json {
        find_in_json(text, &mut offsets);
    } else if let Ok(tree) = DeTable::parse(text) {
        find_in_toml("", &DeValue::Table(tree.into_inner()), &mut offsets);
    }
    let breaks: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let line = |path: &&str| {
        let offset = path_and_ancestors(path).find_map(|path| offsets[path])?;
        Some(breaks.partition_point(|&line_break| line_break < offset) + 1)
    };
    paths.iter().map(line).collect()
}

/// A path, then its parent, and so on.
fn path_and_ancestors(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| Some(&path[..path.rfind(['.', '['])?]))
}

fn child(path: &str, key: Option<&str>, index: usize) -> String {
    match key {
        None => format!("{path}[{index}]"),
        Some(key) if path.is_empty() => key.to_owned(),
        Some(key) => format!("{path}.{key}"),
    }
}

fn find_in_toml(path: &str, value: &DeValue<'_>, offsets: &mut Offsets<'_>) {
    let items = value.as_array().into_iter().flat_map(|items| items.iter().enumerate());
    let items = items.map(|(index, item)| (child(path, None, index), item.span().start, item));
    let keys = value.as_table().into_iter().flat_map(|table| table.iter());
    let keys = keys.map(|(key, item)| (child(path, Some(key.get_ref()), 0), key.span().start, item));
    for (path, offset, item) in items.chain(keys) {
        if let Some(found) = offsets.get_mut(path.as_str()) {
            *found = Some(offset);
            find_in_toml(&path, item.get_ref(), offsets);
        }
    }
}

fn find_in_json(text: &str, offsets: &mut Offsets<'_>) {
    // The paths of the current value's ancestors, down to the last one that is being looked for.
    let mut ancestors = vec![String::new()];
    let Ok(()) = json::walk(text, |steps, offset| {
        ancestors.truncate(steps.len().max(1));
        if let Some((step, parent)) =
            steps.last().zip(ancestors.last()).filter(|_| ancestors.len() == steps.len())
        {
            let path = child(parent, step.key.as_deref(), step.index);
            if let Some(found) = offsets.get_mut(path.as_str()) {
                *found = Some(offset);
                ancestors.push(path);
            }
        }
        Ok::<(), Infallible>(())
    });
}
