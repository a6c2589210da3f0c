// chain! { fn(&str) -> String = add_uc, repeat(2) }

fn expansion() {
    move |__arg0: &str| -> String {
        let mut __value = {
            let __span = ::sub_lib::__private::trace::enter(
                ::sub_lib::__private::trace::SpanKind::Stage,
                "add_uc",
            );
            add_uc(__arg0)
        };
        let mut __value = {
            let __span = ::sub_lib::__private::trace::enter(
                ::sub_lib::__private::trace::SpanKind::Stage,
                "repeat",
            );
            repeat(__value, 2)
        };
        __value
    }
}
