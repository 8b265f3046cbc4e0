//! What a chunk's name says that it is.

use crate::url;

/// In load order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Runtime,
    Polyfills,
    Vendor,
    /// Named after the entries that share it, as in `admin~app`.
    Joined,
    /// An entry, a lazy chunk, or a shared chunk under a name of the project's own.
    Other,
}

/// The chunks that every entry in their folder, or below it, is taken to need.
pub(super) const FOR_EVERY_ENTRY: [(&str, Role); 5] = [
    ("manifest", Role::Runtime),
    ("runtime", Role::Runtime),
    ("polyfills", Role::Polyfills),
    ("vendor", Role::Vendor),
    ("vendors", Role::Vendor),
];

impl Role {
    pub fn of(chunk_name: &str) -> Self {
        let known = |name: &str| {
            let leaf = url::last_segment(name);
            FOR_EVERY_ENTRY.iter().find(|(known, _)| *known == leaf).map(|&(_, role)| role)
        };
        let leaf = url::last_segment(chunk_name);
        match (known(chunk_name), chunk_name.split_once('~')) {
            (Some(role), _) => role,
            _ if leaf.starts_with("runtime~") || leaf.starts_with("runtime-") => Self::Runtime,
            (_, Some((first, _))) if known(first) == Some(Self::Vendor) => Self::Vendor,
            (_, Some(_)) => Self::Joined,
            (_, None) => Self::Other,
        }
    }
}
