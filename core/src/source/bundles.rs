//! Reads the bundles and the generated pages beside a manifest, once its entries are asked for.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::Duration;

use once_cell::race::OnceBox;

use super::disk::Disk;
use super::locate::{self, Location};
use super::stamp::Stamp;
use crate::bundle::{Bundle, Ends};
use crate::confinement::Confinement;
use crate::generated_page;
use crate::readers::FileId;
use crate::table::{Evidence, Table, Witness};
use crate::url::{self, Kind};

/// How much of each end of a script is read. A runtime can hold a table of every lazy chunk.
const END: u64 = 256 << 10;
/// How far back from the end the start of an inline source map is sought.
const LARGEST_SOURCE_MAP: u64 = 64 << 20;
/// In webpack 3, only the code that loads a chunk shows that it is lazy.
const LARGEST_READ_WHOLE: u64 = 32 << 20;
/// Past this, the build gives no evidence.
const MOST_BYTES: u64 = 1 << 30;
const MOST_PAGES: usize = 64;
const LARGEST_PAGE: u64 = 1 << 20;

pub(super) struct Bundles {
    /// The manifest's folder and the bundles'. Their symlinks are resolved, since a deploy may
    /// have swapped those by the time that they are read.
    pub folder: PathBuf,
    root: PathBuf,
    confinement: Confinement,
    survey: OnceBox<Survey>,
}

pub(super) struct Survey {
    pub evidence: Evidence,
    sightings: Vec<Sighting>,
}

#[derive(PartialEq)]
struct Sighting {
    /// `None` for the `index.html` that the manifest need not list.
    file: Option<FileId>,
    found: Option<(PathBuf, Stamp)>,
}

impl Witness for Bundles {
    fn evidence(&self, table: &Table) -> &Evidence {
        &self.survey.get_or_init(|| Box::new(self.read(table))).evidence
    }
}

impl Bundles {
    pub fn beside(manifest: &Path, root: Option<&Path>, confinement: &Confinement) -> Option<Self> {
        let folder = manifest.parent()?.canonicalize().ok()?;
        let root = root.and_then(|root| root.canonicalize().ok()).unwrap_or_else(|| folder.clone());
        Some(Self { folder, root, confinement: confinement.clone(), survey: OnceBox::new() })
    }

    /// `None` until the entries are asked for.
    pub fn survey(&self) -> Option<&Survey> {
        self.survey.get()
    }

    /// Whether a file has come, gone or changed since the survey, and how long to leave them be.
    pub fn have_changed(&self, table: &Table) -> (bool, Duration) {
        let Some(survey) = self.survey() else { return (false, Duration::ZERO) };
        (self.look(table) != survey.sightings, locate::pause_after(survey.sightings.len()))
    }

    fn look(&self, table: &Table) -> Vec<Sighting> {
        let disk = Disk(&self.confinement);
        let mut urls = Vec::new();
        for file in table.files.ids() {
            let url = table.files.url(file);
            let is_wanted = table.files.kind(file) != Kind::Other || is_page(url);
            // A dev server has its files in memory, and those on disk are an older build's.
            let is_served = url::is_loopback(table.files.remote_origin(file));
            if is_wanted && !is_served && !url::is_by_product(url) {
                urls.push((file, &url[url::origin(url).len()..]));
            }
        }
        let index = self.folder.join("index.html");
        let found = disk.stamp(&index).ok().flatten().map(|stamp| (index, stamp));
        let mut sightings = vec![Sighting { file: None, found }];
        for (file, location) in locate::locate_urls(urls, &self.root, disk) {
            let found = match location {
                Location::Found(path, stamp) => Some((path, stamp)),
                Location::Absent | Location::Outside => None,
            };
            sightings.push(Sighting { file: Some(file), found });
        }
        sightings
    }

    fn read(&self, table: &Table) -> Survey {
        let sightings = self.look(table);
        let inside = Confinement::to(vec![self.root.clone(), self.folder.clone()]);
        let open = |path: &Path| {
            inside.permit(path).ok()?;
            Disk(&self.confinement).open(path).ok().flatten()
        };
        let (mut evidence, mut bytes_left) = (Evidence::default(), MOST_BYTES);
        for Sighting { file, found } in &sightings {
            let kind = file.map_or(Kind::Other, |file| table.files.kind(file));
            match (*file, kind, found) {
                (Some(file), Kind::Script | Kind::Style, None) => {
                    evidence.absent.insert(file);
                }
                (Some(file), Kind::Script, Some((path, _))) => {
                    let Some((opened, size)) = open(path) else { continue };
                    let bundle =
                        read_bundle(opened, size, &mut bytes_left).unwrap_or(Bundle::Unknown);
                    if bytes_left == 0 {
                        return Survey { evidence: Evidence::default(), sightings };
                    }
                    if size == 0 || bundle == Bundle::CutShort {
                        evidence.absent.insert(file);
                    }
                    evidence.bundles.insert(file, bundle);
                }
                (_, Kind::Other, Some((path, _))) if evidence.pages.len() < MOST_PAGES => {
                    evidence.pages.extend(open(path).and_then(|(opened, _)| read_page(opened)));
                }
                _ => {}
            }
        }
        Survey { evidence, sightings }
    }
}

fn is_page(url: &str) -> bool {
    matches!(url::extension(url), Some("html" | "htm"))
}

fn read_page(file: File) -> Option<Vec<String>> {
    let mut bytes = Vec::new();
    file.take(LARGEST_PAGE).read_to_end(&mut bytes).ok()?;
    Some(generated_page::loaded_urls(&bytes))
}

fn read_bundle(mut file: File, size: u64, bytes_left: &mut u64) -> Option<Bundle> {
    let mut read_before = |end: u64, most: u64| {
        let length = end.min(most);
        *bytes_left = bytes_left.saturating_sub(length);
        let mut bytes = Vec::with_capacity(length as usize);
        file.seek(SeekFrom::Start(end - length)).ok()?;
        (&file).take(length).read_to_end(&mut bytes).ok().map(|_| bytes)
    };
    let head = read_before(size.min(END), END)?;
    if size <= END {
        return Some(Bundle::of(Ends::of_whole(&head)));
    }
    // An inline source map follows the code, and is often longer.
    let is_base64 = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+/=\r\n".contains(byte);
    let mut end = size;
    let tail = loop {
        if size - end > LARGEST_SOURCE_MAP {
            return None;
        }
        let tail = read_before(end, END)?;
        match tail.iter().rev().take_while(is_base64).count() {
            encoded @ 1024.. => end -= encoded as u64,
            _ => break tail,
        }
    };
    let bundle = Bundle::of(Ends { head: &head, tail: &tail });
    if bundle.is_webpack_3() && end <= LARGEST_READ_WHOLE {
        return Some(Bundle::of(Ends::of_whole(&read_before(end, end)?)));
    }
    Some(bundle)
}
