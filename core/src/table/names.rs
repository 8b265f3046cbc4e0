//! The index from names to files. Every usual spelling of a name takes one hash lookup.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::Files;
use super::arena::{Arena, Span};
use crate::error::Result;
use crate::readers::FileId;
use crate::url;

#[derive(Clone, Copy)]
struct Name {
    exact: Span,
    /// The normalised spelling: usually the tail of `exact`.
    key: Span,
    file: FileId,
}

#[derive(Clone)]
pub(super) struct Names {
    text: Arena,
    names: Vec<Name>,
    hasher: RandomState,
    by_key: HashTable<u32>,
    /// Exact names that `by_key` would miss or give to another spelling. Almost always empty.
    irregular: HashMap<Box<str>, u32>,
}

impl Names {
    pub fn build(
        drafted: &[(Cow<'_, str>, FileId)],
        files: &Files,
        mut on_collision: impl FnMut(&str, &str),
    ) -> Result<Self> {
        let mut text = Arena::with_capacity(drafted.iter().map(|(name, _)| name.len()).sum());
        let mut names: Vec<Name> = Vec::with_capacity(drafted.len());
        let hasher = RandomState::default();
        let mut by_key: HashTable<u32> = HashTable::with_capacity(drafted.len());
        let mut irregular: HashMap<Box<str>, u32> = HashMap::default();

        for (name, file) in
            drafted.iter().filter(|(name, file)| !name.is_empty() && files.is_usable(*file))
        {
            let normalised = url::normalise(name);
            let slot = by_key.entry(
                hash(&hasher, normalised.as_bytes()),
                |&index| text.bytes(names[index as usize].key) == normalised.as_bytes(),
                |&index| hash(&hasher, text.bytes(names[index as usize].key)),
            );
            let rival = match &slot {
                Entry::Occupied(taken) => Some(*taken.get()),
                Entry::Vacant(_) => None,
            };
            // Of a repeated name the last counts, as in any JSON parser.
            if let Some(rival) = rival {
                let repeated = Some(rival)
                    .filter(|&rival| text.get(names[rival as usize].exact) == name)
                    .or(irregular.get(&**name).copied());
                if let Some(repeated) = repeated {
                    names[repeated as usize].file = *file;
                    continue;
                }
            }

            let index = names.len() as u32;
            let exact = text.push(&[name])?;
            let key = match &normalised {
                Cow::Borrowed(tail) => exact.tail(tail.len()),
                Cow::Owned(respelled) => text.push(&[respelled])?,
            };
            names.push(Name { exact, key, file: *file });
            if matches!(normalised, Cow::Owned(_)) || rival.is_some() {
                irregular.insert(name.as_ref().into(), index);
            }
            let Some(rival) = rival else {
                slot.insert(index);
                continue;
            };
            let Name { exact: rival_name, file: rival_file, .. } = names[rival as usize];
            if files.url(rival_file) != files.url(*file) {
                on_collision(text.get(rival_name), name);
            }
            // Other spellings go to the name that is written with plain slashes.
            if url::needs_respelling(text.get(rival_name)) {
                slot.insert(index);
            }
        }
        text.shrink();
        Ok(Self { text, names, hasher, by_key, irregular })
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<FileId> {
        if !self.irregular.is_empty()
            && let Some(&index) = self.irregular.get(name)
        {
            return Some(self.names[index as usize].file);
        }
        self.find_key(url::trim_root(name).as_bytes()).or_else(|| self.find_respelled(name))
    }

    #[inline]
    fn find_key(&self, key: &[u8]) -> Option<FileId> {
        let index = self.by_key.find(hash(&self.hasher, key), |&index| {
            self.text.bytes(self.names[index as usize].key) == key
        })?;
        Some(self.names[*index as usize].file)
    }

    #[cold]
    fn find_respelled(&self, name: &str) -> Option<FileId> {
        if !url::needs_respelling(name) {
            return None;
        }
        // On the stack, so that even this hit allocates nothing.
        let mut buffer = [b'/'; 512];
        if name.len() > buffer.len() {
            return self.find_key(url::normalise(name).as_bytes());
        }
        let mut end = 0;
        for segment in url::segments(name) {
            buffer[end..end + segment.len()].copy_from_slice(segment.as_bytes());
            end += segment.len() + 1;
        }
        self.find_key(&buffer[..end.saturating_sub(1)])
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, FileId)> {
        self.names.iter().map(|name| (self.text.get(name.exact), name.file))
    }
}

#[inline]
fn hash(state: &RandomState, key: &[u8]) -> u64 {
    let mut hasher = state.build_hasher();
    hasher.write(key);
    hasher.finish()
}
