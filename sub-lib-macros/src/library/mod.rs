//! The macros that call by name: `run!`, `call!`, `void!`, `curry!`, `o!` and `y!`.
//!
//! ```text
//! run!(lib, "trim" as fn(&str) -> &str, text)
//!
//! run_spelled::<sig!(fn(&str) -> &str), ..>(&lib, &"trim", (text,), |code, (arg0,)| code(arg0))
//! ```
//!
//! [`parse`] reads the grammar, which all six share. [`run`] writes those that call at once, and
//! [`bind`] those that give a new `Sub`. `call!` and `o!` are `run!` and `curry!` with a required
//! first argument.

mod bind;
mod parse;
mod run;

use proc_macro2::TokenStream;

use self::parse::CallByName;
use crate::syntax::form;

pub(crate) fn expand_run(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        run::expand(krate, &CallByName::parse(input, r#"run!(lib, "add", 1, 2 => i32)"#)?)
    })
}

pub(crate) fn expand_call(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        let call = CallByName::parse(input, r#"call!(lib, "area", &shape => f64)"#)?;
        call.check_object()?;
        run::expand(krate, &call)
    })
}

pub(crate) fn expand_void(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        bind::void(krate, &CallByName::parse(input, r#"void!(lib, "log" as fn(&str))"#)?)
    })
}

pub(crate) fn expand_curry(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        bind::curry(
            krate,
            &CallByName::parse(input, r#"curry!(lib, "warn" as fn(&str, &str), "db")"#)?,
        )
    })
}

pub(crate) fn expand_o(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        let call = CallByName::parse(input, r#"o!(lib, "area" as fn(&Shape) -> f64, shape)"#)?;
        call.check_object()?;
        bind::curry(krate, &call)
    })
}

pub(crate) fn expand_y(input: TokenStream) -> TokenStream {
    form::expand_expression(input, |krate, input| {
        let example = r#"y!(lib, "apex" as fn(i32) -> i32, |apex, n: i32| apex(n))"#;
        bind::y(krate, &CallByName::parse(input, example)?)
    })
}
