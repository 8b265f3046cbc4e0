//! The core through its public surface. One binary, so that it links once.

#[path = "../support/mod.rs"]
mod support;

mod bad_input;
mod bundles;
mod calls;
#[cfg(unix)]
mod convergence;
mod corpus;
mod dev_servers;
mod documents;
mod entries;
mod finishing;
mod folders;
mod formats;
mod hosts;
mod names_and_urls;
mod pages;
mod paths;
mod properties;
mod raw_records;
mod reloading;
mod resolver;
mod scale;
mod tags;
mod versioned;
mod vite;
