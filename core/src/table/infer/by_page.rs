//! A page that the same build generated lists what its entries need.

use foldhash::{HashMap, HashSet};

use super::chunks::{Chunks, Own, without_hash};
use crate::readers::FileId;
use crate::table::Table;
use crate::url::{self, Kind, file_name};

/// The files of the manifest that each page loads, in order.
pub(super) struct Pages(Vec<Vec<FileId>>);

impl Pages {
    pub fn new(table: &Table, pages: &[Vec<String>]) -> Self {
        let mut by_file_name: HashMap<&str, Vec<FileId>> = HashMap::default();
        let is_used = |&file: &FileId| !pages.is_empty() && table.files.kind(file) != Kind::Other;
        for file in table.files.ids().filter(is_used) {
            by_file_name.entry(file_name(table.files.url(file))).or_default().push(file);
        }
        let unhashed: HashSet<_> = by_file_name.keys().map(|name| without_hash(name)).collect();

        let resolve = |urls: &Vec<String>| {
            let mut files = Vec::new();
            for url in urls {
                match by_file_name.get(file_name(url)) {
                    Some(same_name) => files.push(closest(table, same_name, url)?),
                    // Another version of one of this build's files: the page is another build's.
                    None if unhashed.contains(&without_hash(file_name(url))) => return None,
                    None => {}
                }
            }
            Some(files)
        };
        Self(pages.iter().filter_map(resolve).collect())
    }

    /// The shortest page that has the entry's script, cut after that script.
    pub fn files(&self, table: &Table, chunks: &Chunks, own: &Own) -> Option<Vec<FileId>> {
        let is_script = |file: &&FileId| table.files.kind(**file) == Kind::Script;
        let script = table.files.url(*own.files.iter().rfind(is_script)?);
        let cuts = self.0.iter().filter_map(|page| {
            Some((page.iter().position(|&file| table.files.url(file) == script)?, page))
        });
        let (end, page) = cuts.min_by_key(|&(end, _)| end)?;

        let later: HashSet<_> = page[end + 1..].iter().filter(is_script).collect();
        let belongs_to_later = |file: FileId| {
            chunks
                .of_file(file)
                .is_some_and(|chunk| chunk.files().any(|file| later.contains(&file)))
        };
        let kept =
            page.iter().copied().filter(|&file| !later.contains(&file) && !belongs_to_later(file));
        Some(kept.chain(own.files.iter().copied()).collect())
    }
}

/// Of the files with one name, the one in the most of the URL's folders. `None` if it has another
/// query than the URL, since that is where some builds keep their hash.
fn closest(table: &Table, files: &[FileId], wanted: &str) -> Option<FileId> {
    let (path, query) = url::split_suffix(wanted);
    let shared_tail = |file: &&FileId| {
        let known = url::split_suffix(table.files.url(**file)).0;
        known.bytes().rev().zip(path.bytes().rev()).take_while(|(a, b)| a == b).count()
    };
    let file = *files.iter().take(256).rev().max_by_key(shared_tail)?;
    let own_query = url::split_suffix(table.files.url(file)).1;
    (own_query.is_empty() || own_query == query).then_some(file)
}
