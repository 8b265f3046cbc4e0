//! The index from names to files. Every usual spelling of a name takes one hash lookup.

use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::Files;
use super::arena::{Arena, Span};
use crate::readers::FileId;
use crate::url;

#[derive(Clone, Copy)]
struct Name {
    exact: Span,
    file: FileId,
}

/// Repeats its name's file, so that a hit reads nothing else.
#[derive(Clone, Copy)]
struct Slot {
    /// The normalised spelling: usually the tail of the name.
    key: Span,
    file: FileId,
    name: u32,
}

#[derive(Clone)]
pub(super) struct Names {
    text: Arena,
    names: Vec<Name>,
    hasher: RandomState,
    by_key: HashTable<Slot>,
    /// Exact names that `by_key` would give to another spelling. Almost always empty.
    shadowed: HashMap<Box<str>, u32>,
    /// The keys that have a query, without it. `None` where it tells two files apart.
    without_query: HashMap<Box<str>, Option<FileId>>,
}

impl Names {
    pub fn build(
        drafted: &[(Cow<'_, str>, FileId)],
        files: &Files,
        mut on_collision: impl FnMut(&str, &str),
    ) -> Self {
        let mut this = Self {
            text: Arena::with_capacity(drafted.iter().map(|(name, _)| name.len()).sum()),
            names: Vec::with_capacity(drafted.len()),
            hasher: RandomState::default(),
            by_key: HashTable::with_capacity(drafted.len()),
            shadowed: HashMap::default(),
            without_query: HashMap::default(),
        };
        for (name, file) in
            drafted.iter().filter(|(name, file)| !name.is_empty() && files.is_usable(*file))
        {
            if let Some(rival) =
                this.insert(name, *file).filter(|rival| files.url(rival.file) != files.url(*file))
            {
                on_collision(this.text.get(rival.exact), name);
            }
            if let Some(query) = memchr::memchr(b'?', name.as_bytes()) {
                let path = |file| url::split_suffix(files.url(file)).0;
                let known = this.without_query.entry(url::normalise(&name[..query]).into());
                known.or_insert(Some(*file)).take_if(|first| path(*first) != path(*file));
            }
        }
        this.text.shrink();
        this
    }

    /// Gives the earlier name that this is another spelling of.
    fn insert(&mut self, name: &str, file: FileId) -> Option<Name> {
        let Self { text, names, hasher, by_key, shadowed, .. } = self;
        let key = url::normalise(name);
        let entry = by_key.entry(
            hash(hasher, key.as_bytes()),
            |slot| text.bytes(slot.key) == key.as_bytes(),
            |slot| hash(hasher, text.bytes(slot.key)),
        );
        let index = names.len() as u32;
        let slot = match entry {
            Entry::Occupied(taken) => taken.into_mut(),
            Entry::Vacant(free) => {
                let exact = text.push(&[name]);
                let key = match &key {
                    Cow::Borrowed(tail) => exact.tail(tail.len()),
                    Cow::Owned(respelled) => text.push(&[respelled]),
                };
                names.push(Name { exact, file });
                free.insert(Slot { key, file, name: index });
                return None;
            }
        };

        // Of a repeated name the last counts, as in any JSON parser.
        let rival = names[slot.name as usize];
        if text.get(rival.exact) == name {
            (slot.file, names[slot.name as usize].file) = (file, file);
            return None;
        }
        if let Some(&repeated) = shadowed.get(name) {
            names[repeated as usize].file = file;
            return None;
        }
        names.push(Name { exact: text.push(&[name]), file });
        // Further spellings go to a name that is written with plain slashes.
        if url::needs_respelling(text.get(rival.exact)) {
            shadowed.insert(text.get(rival.exact).into(), slot.name);
            (slot.file, slot.name) = (file, index);
        } else {
            shadowed.insert(name.into(), index);
        }
        Some(rival)
    }

    /// Takes bytes, so that a binding's hit need not check their encoding.
    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<FileId> {
        if !self.shadowed.is_empty()
            && let Some(file) = self.find_shadowed(name)
        {
            return Some(file);
        }
        self.find_key(&name[url::root_length(name)..]).or_else(|| self.find_respelled(name))
    }

    #[inline(always)]
    fn find_key(&self, key: &[u8]) -> Option<FileId> {
        self.by_key
            .find(hash(&self.hasher, key), |slot| self.text.bytes(slot.key) == key)
            .map(|slot| slot.file)
    }

    #[cold]
    fn find_shadowed(&self, name: &[u8]) -> Option<FileId> {
        self.shadowed.get(str::from_utf8(name).ok()?).map(|&index| self.names[index as usize].file)
    }

    #[cold]
    fn find_respelled(&self, name: &[u8]) -> Option<FileId> {
        let name = str::from_utf8(name).ok().filter(|name| url::needs_respelling(name))?;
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

    pub fn has_spelling(&self, name: &str) -> bool {
        let key = url::normalise(name);
        let is_key = |slot: &Slot| self.text.bytes(slot.key) == key.as_bytes();
        let slot = self.by_key.find(hash(&self.hasher, key.as_bytes()), is_key);
        slot.is_some_and(|slot| self.text.get(self.names[slot.name as usize].exact) == name)
            || self.shadowed.contains_key(name)
    }

    /// `icons.woff2`, where the key is `icons.woff2?v=4`.
    pub fn find_without_query(&self, name: &str) -> Option<FileId> {
        *self.without_query.get(&*url::normalise(name))?
    }

    pub fn heap_size(&self) -> usize {
        self.text.len() + size_of_val(&*self.names) + self.by_key.allocation_size()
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
