//! `Resolver::url` and `Resolver::get`. Their handlers are not generated, because those set up a
//! `setjmp` for PHP's fatal errors. That is a fifth of the cost of a hit, which can cause none.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ext_php_rs::args::Arg;
use ext_php_rs::builders::{ClassBuilder, FunctionBuilder};
use ext_php_rs::ffi::zend_wrong_parameters_count_error;
use ext_php_rs::flags::{DataType, MethodFlags};
use ext_php_rs::prelude::*;
use ext_php_rs::types::Zval;
use ext_php_rs::zend::{ExecuteData, run_handler};

use crate::arguments::{NAME, type_error};
use crate::resolver::Resolver;

type LookUp = fn(&Resolver, &str) -> PhpResult<Zval>;

pub fn add_lookups(class: ClassBuilder) -> ClassBuilder {
    let method = |name, handler| {
        FunctionBuilder::new(name, handler).arg(Arg::new("name", DataType::Mixed)).returns(
            DataType::Mixed,
            false,
            true,
        )
    };
    class
        .method(method("url", url), MethodFlags::Public)
        .method(method("get", get), MethodFlags::Public)
}

extern "C" fn url(call: &mut ExecuteData, result: &mut Zval) {
    handle(call, result, Resolver::url);
}

extern "C" fn get(call: &mut ExecuteData, result: &mut Zval) {
    handle(call, result, Resolver::get);
}

#[inline(always)]
fn handle(call: &mut ExecuteData, result: &mut Zval, look_up: LookUp) {
    // SAFETY: PHP has set the count, and that many arguments follow the call's frame.
    let name = unsafe { if call.This.u2.num_args == 1 { call.zend_call_arg(0) } else { None } };
    let Some(name) = name else {
        // SAFETY: a call is under way.
        return unsafe { zend_wrong_parameters_count_error(1, 1) };
    };
    let resolver = call.get_object::<Resolver>().map(|object| &**object);
    let cached = || resolver?.cached(name.zend_str()?.as_bytes());
    match catch_unwind(AssertUnwindSafe(cached)) {
        Ok(Some(url)) => *result = url,
        _ => run_handler(AssertUnwindSafe(|| match uncached(resolver, name, look_up) {
            Ok(url) => *result = url,
            Err(exception) => exception.throw(),
        })),
    }
}

#[inline(never)]
fn uncached(resolver: Option<&Resolver>, name: &Zval, look_up: LookUp) -> PhpResult<Zval> {
    let resolver = resolver.ok_or("The Resolver's constructor has not run")?;
    look_up(resolver, name.dereference().str().ok_or_else(|| type_error(NAME))?)
}
