//! No bytes make a reader panic, and whatever loads answers for all that it lists.
#![no_main]

#[path = "../../core/tests/support/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = assetmap::Options::default();
    // The length picks a reader, so that the corpus's files can be seeds as they are.
    options.format = assetmap::formats().nth(bytes.len() % 64).map(str::to_owned);
    options.keep_json = true;
    exercise::exercise(bytes, &options);
});
