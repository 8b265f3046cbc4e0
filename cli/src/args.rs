//! The command line.

use std::path::PathBuf;

use assetmap::{Attributes, Options, Reload, Resolver, Snapshot, Target};
use clap::builder::PossibleValuesParser;
use clap::{ArgAction, Args, Parser, Subcommand};

const AFTER_HELP: &str = "\
Examples:
  assetmap url public/mix-manifest.json js/app.js
  assetmap tags dist/.vite/manifest.json app --base-url /static/
  assetmap check public/build --root public --base-url /build/

Exit status:
  0  done
  1  a name is unknown, or a check failed
  2  wrong usage
  3  the manifest is missing or unusable";

/// Resolves front-end asset manifests, whichever bundler wrote them.
#[derive(Parser)]
#[command(name = "assetmap", version, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the URL of each asset, one a line
    Url {
        #[command(flatten)]
        source: Source,
        /// Asset names, such as js/app.js
        #[arg(required = true, value_name = "NAME")]
        names: Vec<String>,
    },
    /// Print the file of each asset, one a line
    Path {
        #[command(flatten)]
        source: Source,
        /// Asset names, such as css/app.css
        #[arg(required = true, value_name = "NAME")]
        names: Vec<String>,
    },
    /// Print a digest of what the manifest serves, which is the same on every machine
    Version {
        #[command(flatten)]
        source: Source,
    },
    /// List an entry's styles, preloads and scripts in load order
    Entry {
        #[command(flatten)]
        source: Source,
        /// The entry's name, such as app
        name: String,
        /// Print {"scripts", "styles", "preloads"}, each a list of {"url", "integrity"}
        #[arg(long)]
        json: bool,
    },
    /// Print the HTML tags of entries: styles, preloads, then scripts, each file once
    Tags {
        #[command(flatten)]
        source: Source,
        /// Entry or asset names
        #[arg(required = true, value_name = "ENTRY")]
        names: Vec<String>,
        /// Add an attribute to the script tags; may be repeated
        #[arg(long, value_name = "NAME[=VALUE]")]
        script_attr: Vec<String>,
        /// Add an attribute to the stylesheet tags; may be repeated
        #[arg(long, value_name = "NAME[=VALUE]")]
        style_attr: Vec<String>,
        /// Begin with a preload hint for this asset, such as a font; may be repeated
        #[arg(long, value_name = "NAME")]
        preload: Vec<String>,
        /// Put this Content-Security-Policy nonce on every tag
        #[arg(long)]
        nonce: Option<String>,
    },
    /// Show a manifest's format, assets, entries and warnings
    Inspect {
        #[command(flatten)]
        source: Source,
        /// Print {"format", "assets", "entries", "refused", "warnings"}
        #[arg(long)]
        json: bool,
    },
    /// Tell whether a build is fit to deploy
    ///
    /// Fails on absent files, digests that do not match, a leftover hot file and stale Sprockets
    /// manifests. Load warnings are listed. Apart from the manifest, no file outside DIR is read.
    Check {
        #[command(flatten)]
        source: Source,
        /// The web root, or the folder that the bundler wrote to
        #[arg(long, value_name = "DIR")]
        root: PathBuf,
        /// Fail on load warnings too
        #[arg(long)]
        strict: bool,
        /// Print {"ok", "checked", "remote", "problems", "warnings"}
        #[arg(long)]
        json: bool,
    },
    /// Print the manifest in a format that a stock framework reads
    Convert {
        #[command(flatten)]
        source: Source,
        /// mix, sprockets, phoenix or import-map
        #[arg(long, value_name = "FORMAT")]
        to: Target,
    },
}

#[derive(Args)]
pub struct Source {
    /// A manifest, or a folder to search for one
    manifest: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Args)]
#[command(next_help_heading = "Manifest options")]
struct Flags {
    /// A further manifest, whose names win; may be repeated
    #[arg(long, value_name = "MANIFEST")]
    layer: Vec<PathBuf>,
    /// Prefix for relative values [default: the manifest's public path, the format's convention, or /]
    #[arg(long, value_name = "URL")]
    base_url: Option<String>,
    /// A folder that is served at a URL, which gives each build in it a base URL; may be repeated
    #[arg(long, value_name = "DIR=URL", value_parser = static_folder)]
    static_folders: Vec<(PathBuf, String)>,
    /// Prefix for root-relative URLs: a CDN origin, a path, or both
    #[arg(long, value_name = "URL")]
    asset_host: Option<String>,
    /// Name the format instead of detecting it
    #[arg(long, value_parser = PossibleValuesParser::new(assetmap::formats()))]
    format: Option<String>,
    /// Declare an entry as an ordered list of assets; may be repeated
    #[arg(long, value_name = "NAME=ASSET,...", value_parser = declared_entry)]
    entries: Vec<(String, Vec<String>)>,
    /// Write the manifest's digests into tags
    #[arg(long, value_name = "BOOL", default_value_t = true, action = ArgAction::Set, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    integrity: bool,
    /// Follow a hot file of Mix or of Laravel's Vite plugin [default: true; false for convert]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    hot: Option<bool>,
    /// Say whether the scripts are ES modules, instead of detecting it
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    module: Option<bool>,
    /// URL of a running dev server, with the base that it serves under
    #[arg(long, value_name = "URL")]
    dev_server: Option<String>,
    /// Refuse the manifest unless every local file that it names exists under this folder
    #[arg(long, value_name = "DIR")]
    verify_root: Option<PathBuf>,
}

impl Source {
    pub fn paths(&self) -> Vec<&PathBuf> {
        [&self.manifest].into_iter().chain(&self.flags.layer).collect()
    }

    pub fn options(&self) -> Options {
        let flags = &self.flags;
        let mut options = Options::default();
        options.base_url = flags.base_url.clone();
        options.asset_host = flags.asset_host.clone();
        options.format = flags.format.clone();
        options.entries = flags.entries.iter().cloned().collect();
        options.integrity = flags.integrity;
        options.hot = flags.hot.unwrap_or(options.hot);
        options.dev_server = flags.dev_server.clone();
        options.verify_root = flags.verify_root.clone();
        options.static_folders = flags.static_folders.iter().cloned().collect();
        options.module = flags.module;
        options.reload = Reload::Off;
        options
    }

    /// A converted manifest outlives the dev server, so it must not point there by accident.
    pub fn built_unless_asked(mut self) -> Self {
        self.flags.hot.get_or_insert(false);
        self
    }

    pub fn load(&self) -> assetmap::Result<Snapshot> {
        Resolver::builder().sources(self.paths()).options(self.options()).build()?.manifest()
    }
}

fn declared_entry(argument: &str) -> Result<(String, Vec<String>), &'static str> {
    let (name, assets) = argument
        .split_once('=')
        .ok_or("write NAME=ASSET,ASSET, such as app=js/vendor.js,js/app.js")?;
    Ok((name.to_owned(), assets.split(',').map(str::to_owned).collect()))
}

fn static_folder(argument: &str) -> Result<(PathBuf, String), &'static str> {
    let (folder, url) = argument.rsplit_once('=').ok_or("write DIR=URL, such as public=/")?;
    Ok((folder.into(), url.to_owned()))
}

pub fn attributes(arguments: &[String]) -> Attributes {
    arguments.iter().fold(Attributes::new(), |attributes, argument| {
        match argument.split_once('=') {
            Some((name, value)) => attributes.with(name, value),
            None => attributes.with(argument, true),
        }
    })
}
