//! The part of Vite's own manifest that some entries reach.

use std::collections::BTreeSet;

use foldhash::HashMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::Manifest;
use crate::decode::{self, Node};
use crate::readers::VITE;

pub(super) struct ViteRecords {
    /// In the manifest's order.
    records: Vec<Record>,
    by_key: HashMap<String, usize>,
}

struct Record {
    /// The key and the value, as JSON.
    member: String,
    /// Its static imports, and the records of its stylesheets.
    needs: Vec<usize>,
    dynamic_imports: Vec<usize>,
}

impl ViteRecords {
    fn read(json: &str) -> Option<Self> {
        let members: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
        let mut members: Vec<_> = members.into_iter().map(|(key, raw)| (key, raw.get())).collect();
        members.sort_unstable_by_key(|(_, text)| text.as_ptr());
        let chunks: Vec<_> = members.iter().map(|(_, text)| chunk(text)).collect();

        let by_key: HashMap<_, _> = members.iter().map(|(key, _)| key.clone()).zip(0..).collect();
        // Backwards, so that the first record of a file stays.
        let files = chunks.iter().enumerate().rev();
        let by_file: HashMap<_, _> =
            files.filter_map(|(index, chunk)| Some((chunk.get("file").text()?, index))).collect();

        let mut records = Vec::with_capacity(members.len());
        for ((key, text), chunk) in members.iter().zip(&chunks) {
            let texts = |field| chunk.get(field).items().iter().filter_map(Node::text);
            let imports = |field| texts(field).filter_map(|key| by_key.get(key).copied());
            let styles = texts("css").filter_map(|file| by_file.get(file).copied());
            records.push(Record {
                member: format!("{}:{text}", Value::from(key.as_str())),
                needs: imports("imports").chain(styles).collect(),
                dynamic_imports: imports("dynamicImports").collect(),
            });
        }
        Some(Self { records, by_key })
    }

    fn reached(&self, keys: &[&str], with_dynamic_imports: bool) -> BTreeSet<usize> {
        let mut pending: Vec<_> = keys.iter().filter_map(|&key| self.by_key.get(key)).collect();
        let mut reached = BTreeSet::new();
        while let Some(&index) = pending.pop() {
            if reached.insert(index) {
                pending.extend(&self.records[index].needs);
                if with_dynamic_imports {
                    pending.extend(&self.records[index].dynamic_imports);
                }
            }
        }
        reached
    }
}

fn chunk(text: &str) -> Node<'_> {
    decode::parse(text).map_or(Node::Null, |document| document.root)
}

impl Manifest {
    /// [`Manifest::raw_json`] of a Vite build, cut down to these keys, what they import, and the
    /// records of their stylesheets. The records keep their order and their bytes. `None` for
    /// another format, and without the `keep_json` option.
    #[doc(hidden)]
    pub fn vite_records(&self, keys: &[&str], with_dynamic_imports: bool) -> Option<String> {
        let own = self.unmoved();
        let table = own.tables().next_back().filter(|table| table.format == VITE.name)?;
        let json = table.json.first()?;
        let all = own.vite_records.get_or_init(|| Box::new(ViteRecords::read(json)));
        let all = all.as_ref()?;
        let reached = all.reached(keys, with_dynamic_imports);
        let members: Vec<_> = reached.iter().map(|&index| &*all.records[index].member).collect();
        Some(format!("{{{}}}", members.join(",")))
    }
}
