//! Mends what tools are known to get wrong, on evidence in the file, and drops what no URL follows from.

use std::borrow::Cow;

use crate::error::{Error, Position, Result, quoted};
use crate::options::Options;
use crate::readers::{Chunking, Draft, RawFile, cra};
use crate::url;

/// Evidence is sought among this many values, so that no file makes a repair quadratic.
const SAMPLE: usize = 16;
const LONGEST_PUBLIC_PATH: usize = 512;

pub(super) fn repair(draft: &mut Draft<'_>, text: &str, options: &Options) -> Result<()> {
    // With `base_url` given, webpack's default public path leaves nothing to guess.
    let warns_of_auto = options.base_url.is_none();
    drop_unusable_public_path(draft, warns_of_auto);
    drop_unusable_values(draft, text)?;
    strip_public_path_before_urls(draft);
    if draft.chunking != Chunking::WholeFiles {
        strip_auto(draft, warns_of_auto);
    }
    add_public_path_to_lists(draft)
}

fn drop_unusable_public_path(draft: &mut Draft<'_>, warns_of_auto: bool) {
    let is_auto = |path: &str| matches!(path, "auto" | "auto/");
    let dropped = draft.public_path.take_if(|path| is_auto(path) || !url::is_prefix(path));
    if let Some(path) = dropped.filter(|path| warns_of_auto || !is_auto(path)) {
        draft.warnings.add(format!("ignored the public path {}, which is not a URL. Set base_url if the files are not served from \"/\"", quoted(path)));
    }
    draft.public_path.take_if(|path| path.is_empty());
}

/// Empties each unusable value, which costs its asset. Refuses a manifest that has no other.
fn drop_unusable_values(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    let on_unix_disk = holds_unix_disk_paths(draft);
    let mut first_fault = None;
    let mut any_usable = false;
    for (id, file) in (0..).zip(&mut draft.files) {
        let value = file.value.trim_ascii();
        let fault = if value.is_empty() {
            "is empty"
        } else if on_unix_disk || url::is_disk_path(value) {
            "is a path on a disk, not a URL"
        } else if value.len() > url::LONGEST && !value.starts_with("data:") {
            "is too long for a URL"
        } else if url::has_control(value) {
            "holds a control character"
        } else if url::is_code(value)
            || value.starts_with('.') && url::is_code(&url::normalise(value))
        {
            "is code, not the URL of a file"
        } else {
            any_usable = true;
            if value.contains('\\') {
                file.value = Cow::Owned(value.replace('\\', "/"));
            } else if value.len() < file.value.len() {
                file.value = Cow::Owned(value.to_owned());
            }
            continue;
        };
        let message = format!("the value {} {fault}", quoted(value));
        if first_fault.is_none() {
            // A string with escapes is a copy, but its name may still point into the file.
            let name = draft.names.iter().find(|(_, named)| *named == id).map(|(name, _)| name);
            let position = Position::of(value, text).or_else(|| Position::of(name?, text));
            first_fault = Some((message.clone(), position.unwrap_or(Position::START)));
        }
        draft.warnings.add(format!("{message}, so its asset is skipped"));
        file.value = Cow::Borrowed("");
    }
    if !any_usable && let Some((message, position)) = first_fault {
        let cause = format!(
            "no value is usable: {message}. Have the bundler write URLs, or paths relative to its output folder"
        );
        return Err(Error::invalid_manifest(cause).at(position));
    }
    Ok(())
}

/// `/home/a/b.js` could be a URL, unless every name and value lies deep in such a folder.
fn holds_unix_disk_paths(draft: &Draft<'_>) -> bool {
    const FOLDERS: [&str; 7] = ["/home/", "/Users/", "/root/", "/var/", "/srv/", "/tmp/", "/mnt/"];
    let is_deep = |path: &str, folders: &[&str]| {
        folders.iter().any(|folder| path.starts_with(folder)) && path.matches('/').count() > 3
    };
    let all_values_in = |folders| {
        !draft.files.is_empty() && draft.files.iter().all(|file| is_deep(&file.value, folders))
    };
    all_values_in(&["/Users/", "/var/www/"])
        || draft.chunking != Chunking::Mix
            && all_values_in(&FOLDERS)
            && !draft.names.is_empty()
            && draft.names.iter().all(|(name, _)| is_deep(name, &FOLDERS))
}

fn strip_front(file: &mut RawFile<'_>, length: usize) {
    file.value = Cow::Owned(file.value[length..].to_owned());
}

/// `/assets/https://cdn.example/a.js`, where other values show that `/assets/` is the public path.
fn strip_public_path_before_urls(draft: &mut Draft<'_>) {
    let inner_url = |value: &str| {
        let colon = value.rfind(':')?;
        let before = value[..colon].strip_suffix("https").or(value[..colon].strip_suffix("http"))?;
        (!before.is_empty() && !before.contains('?') && value[colon..].starts_with("://"))
            .then_some(before.len())
    };
    let sound = draft.files.iter().filter(|file| inner_url(&file.value).is_none());
    let sound: Vec<_> = sound.take(SAMPLE).map(|file| file.value.clone()).collect();
    for file in &mut draft.files {
        let Some(start) = inner_url(&file.value) else { continue };
        let prefix = &file.value[..start];
        if draft.public_path == Some(prefix) || sound.iter().any(|value| value.starts_with(prefix))
        {
            draft.warnings.add(format!(
                "removed the public path before the full URL in {}",
                quoted(&file.value)
            ));
            strip_front(file, start);
        }
    }
}

/// webpack 5's default public path is the word `auto`, which plugins paste before each file.
fn strip_auto(draft: &mut Draft<'_>, warns: bool) {
    let all_start_with = |prefix| {
        let mut values = draft
            .files
            .iter()
            .map(|file| &file.value)
            .filter(|value| !value.is_empty() && !url::is_absolute(value))
            .peekable();
        values.peek().is_some() && values.all(|value| value.starts_with(prefix))
    };
    // `automain.js` for the name `main.js`, as opposed to a folder named `automotive`.
    let is_glued = |(name, file): &(Cow<'_, str>, u32)| {
        let stem = url::last_segment(name).split('.').next().unwrap_or_default();
        !stem.is_empty()
            && draft
                .file(*file)
                .value
                .strip_prefix("auto")
                .is_some_and(|rest| rest.starts_with(stem))
    };
    let prefix = if all_start_with("auto/") {
        "auto/"
    } else if all_start_with("auto") && draft.names.iter().any(is_glued) {
        "auto"
    } else {
        return;
    };
    if !draft.names.is_empty() && draft.names.iter().all(|(name, _)| name.starts_with(prefix)) {
        return;
    }
    for file in draft.files.iter_mut().filter(|file| file.value.starts_with(prefix)) {
        strip_front(file, prefix.len());
    }
    if warns {
        draft.warnings.add(format!("removed {prefix:?} from each value: it is webpack's publicPath \"auto\", not a folder. Set base_url if the files are not served from \"/\""));
    }
}

/// Entry lists that say `js/app.js` where the named files say `/shop/js/app.js`.
fn add_public_path_to_lists(draft: &mut Draft<'_>) -> Result<()> {
    let is_bare = |value: &str| !value.is_empty() && url::is_relative(value);
    let mut is_named = vec![false; draft.files.len()];
    for &(_, file) in &draft.names {
        is_named[file as usize] = true;
    }
    let mut bare: Vec<_> = draft.entries.iter().flat_map(|(_, files)| files).copied().collect();
    bare.retain(|&file| !is_named[file as usize] && is_bare(&draft.file(file).value));

    let prefix = bare.iter().take(SAMPLE).find_map(|&listed| {
        let listed = url::trim_root(&draft.file(listed).value);
        let prefixes =
            draft.names.iter().filter_map(|&(_, file)| draft.file(file).value.strip_suffix(listed));
        prefixes
            .filter(|prefix| prefix.is_empty() || prefix.ends_with('/'))
            .min_by_key(|prefix| prefix.len())
    });
    let prefix = prefix.unwrap_or_default().to_owned();
    if prefix.is_empty() || prefix.len() > LONGEST_PUBLIC_PATH {
        return Ok(());
    }
    draft.budget.spend(prefix.len() * bare.len())?;
    for file in bare {
        let value = &mut draft.file_mut(file).value;
        *value = Cow::Owned([&prefix, url::trim_root(value)].concat());
    }
    // Create React App always writes its lists so.
    if !url::trim_root(&prefix).is_empty() && draft.format != cra::CRA.name {
        draft.warnings.add(format!(
            "added the public path {} to the entry lists, which lack it",
            quoted(&prefix)
        ));
    }
    Ok(())
}
