//! What every function does at the boundary: check pointers, contain panics, hand over handles.
//!
//! Parameters are Rust references and boxes in `Option`, which have the layout of nullable
//! pointers, so the compiler makes each function handle null.

use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{assetmap_error, assetmap_result};

pub type Fallible<T> = Result<T, assetmap_error>;

pub fn required<T>(argument: Option<T>, name: &str) -> Fallible<T> {
    argument.ok_or_else(|| {
        assetmap_error::new(
            assetmap_result::ASSETMAP_NULL_ARGUMENT,
            format!("the argument {name} is null"),
        )
    })
}

pub unsafe fn slice<'a, T>(items: *const T, count: usize, name: &str) -> Fallible<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    required(Some(items).filter(|items| !items.is_null()), name)?;
    // SAFETY: not null, and the caller promises `count` items.
    Ok(unsafe { std::slice::from_raw_parts(items, count) })
}

/// Runs `body`, and turns its error or panic into a code.
pub fn attempt(
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
    body: impl FnOnce() -> Fallible<()>,
) -> assetmap_result {
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        let message = format!(
            "a bug in assetmap caused a panic: {}. Please report it",
            cause.unwrap_or("no reason given")
        );
        Err(assetmap_error::new(assetmap_result::ASSETMAP_PANIC, message))
    });
    let Err(failure) = outcome else { return assetmap_result::ASSETMAP_OK };
    let code = failure.code;
    if let Some(error) = error {
        error.write(Box::into_raw(Box::new(failure)));
    }
    code
}

/// [`attempt`], for a function that gives the caller a handle, or null for `None`.
pub fn produce<T, R: Into<Option<T>>>(
    out: Option<&mut MaybeUninit<*mut T>>,
    error: Option<&mut MaybeUninit<*mut assetmap_error>>,
    body: impl FnOnce() -> Fallible<R>,
) -> assetmap_result {
    attempt(error, || {
        let out = required(out, "out")?;
        out.write(
            body()?.into().map_or(std::ptr::null_mut(), |handle| Box::into_raw(Box::new(handle))),
        );
        Ok(())
    })
}

/// For a function that has no error to report: a panic gives the result's default.
#[inline]
pub fn contained<T: Default>(body: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assetmap_error_message;

    #[test]
    fn a_panic_becomes_an_error() {
        let mut error = MaybeUninit::uninit();
        assert_eq!(attempt(Some(&mut error), || panic!("oops")), assetmap_result::ASSETMAP_PANIC);
        // SAFETY: a failed `attempt` wrote a box there, which the message borrows from.
        unsafe {
            let error = Box::from_raw(error.assume_init());
            assert!(assetmap_error_message(Some(&error)).text("message").unwrap().contains("oops"));
        }
        assert_eq!(contained::<u64>(|| panic!("oops")), 0);
    }
}
