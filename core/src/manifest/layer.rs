//! What one source contributes to a manifest: its table, a dev server, or both. A stub has neither.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::dev_server::{Bundler, DevServer};
use crate::readers::{MIX, VITE, is_vite_format};
use crate::table::{EntryLookup, Table, Walk};
use crate::url::Kind;

#[derive(Clone)]
pub(crate) struct Layer {
    /// With a dev server, its URLs already point there.
    pub table: Option<Arc<Table>>,
    pub dev_server: Option<DevServer>,
    /// The files that were read.
    pub paths: Vec<PathBuf>,
    /// Warnings about where the table came from, not about its content.
    pub notes: Vec<String>,
}

impl Layer {
    pub fn new(mut table: Option<Arc<Table>>, dev_server: Option<DevServer>) -> Self {
        let mut notes = Vec::new();
        if let (Some(built), Some(server)) = (&table, &dev_server) {
            table = match server.serve(built) {
                Ok(served) => Some(Arc::new(served)),
                Err(error) => {
                    notes.push(error.to_string());
                    None
                }
            };
        }
        Self { table, dev_server, paths: Vec::new(), notes }
    }

    /// Whether the layers before this one had names, and this has none of them.
    pub fn is_unrelated_to(&self, before: &[Self]) -> bool {
        let Some(table) = &self.table else { return false };
        let mut earlier = before.iter().filter_map(|layer| layer.table.as_deref()).peekable();
        earlier.peek().is_some()
            && earlier.all(|earlier| {
                let mut names = earlier.listed_names().peekable();
                names.peek().is_some() && !names.any(|name| table.lists(name))
            })
    }

    pub fn path(&self) -> Option<&Path> {
        self.paths.first().map(PathBuf::as_path)
    }

    pub fn format(&self) -> &'static str {
        match (&self.table, self.dev_server.as_ref().map(|server| server.bundler)) {
            (Some(table), _) => table.format,
            (None, Some(Bundler::Vite)) => VITE.name,
            (None, Some(Bundler::Mix)) => MIX.name,
            (None, Some(Bundler::Webpack)) => "webpack",
            (None, None) => "stub",
        }
    }

    pub fn vite_server(&self) -> Option<&DevServer> {
        self.dev_server.as_ref().filter(|server| server.bundler == Bundler::Vite)
    }

    pub fn entry(&self, name: &str) -> EntryLookup {
        let Some(table) = &self.table else { return Ok(None) };
        let Some(server) = self.vite_server() else { return table.entry(name) };
        let roots = table.entry_roots(name)?;
        Ok((!roots.is_empty()).then(|| Arc::new(server.vite_entry(roots))))
    }

    pub fn walk(&self) -> Option<Walk<'_>> {
        if self.dev_server.is_some() {
            return None;
        }
        self.table.as_ref()?.walk()
    }

    /// Vite's dev server takes any script or stylesheet source as an entry.
    pub fn unlisted_entry(&self, name: &str) -> Option<crate::Entry> {
        let server = self.vite_server()?;
        let source = server.asset(name);
        (source.kind != Kind::Other).then(|| server.vite_entry(vec![source]))
    }

    /// The URL under which a dev server has the build's files.
    pub fn dev_url(&self) -> Option<&str> {
        let configured = self.dev_server.as_ref().map(|server| server.origin.as_str());
        configured.or(self.table.as_ref().and_then(|table| table.dev_server.as_deref()))
    }

    /// Whether its scripts are Vite's, built or served.
    pub fn is_vite(&self) -> bool {
        is_vite_format(self.format())
    }

    pub fn unplaced_scripts(&self) -> &[String] {
        self.table.as_ref().map_or(&[], |table| table.unplaced_scripts())
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let own = self.table.iter().flat_map(|table| &table.warnings);
        own.chain(&self.notes).map(|warning| self.label(warning))
    }

    pub fn label(&self, warning: &str) -> String {
        match self.path() {
            Some(path) => format!("{}: {warning}", path.display()),
            None => warning.to_owned(),
        }
    }
}
