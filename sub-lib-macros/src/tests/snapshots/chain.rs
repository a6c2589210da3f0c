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
        let mut __held = ::core::option::Option::None;
        use ::sub_lib::__private::chain::{
            AsCallee as _, BehindMut as _, NotBehindMut as _, ReferenceAlready as _,
            TakenAsItIs as _, TakenByReference as _,
        };
        let __function = repeat.__as_callee().__past_mut();
        let (__types, __argument) = (::sub_lib::__private::chain::meet::<
            _,
            _,
            2usize,
            0usize,
        >)(__function, { __value });
        let __argument = __types.__pass_to_stage(&mut __held, __argument);
        let __result = ::sub_lib::__private::chain::SameType::NEW;
        if false && ::sub_lib::__private::chain::never() {
            let _ = __result.of((&*__function)(__argument, 2));
        }
        let mut __value = __result
            .of({
                let __span = ::sub_lib::__private::trace::enter(
                    ::sub_lib::__private::trace::SpanKind::Stage,
                    "repeat",
                );
                (repeat)(__argument, 2)
            });
        __value
    }
}
