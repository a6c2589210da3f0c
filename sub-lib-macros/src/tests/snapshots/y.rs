// y! { lib, "apex" as fn(i32) -> i32, |apex, n: i32| apex(n) + 1 }

fn expansion() {
    {
        let (__state, __late) = (
            (
                ::sub_lib::__private::sub::new::<
                    dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                        ::sub_lib::Sub<
                            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                                i32,
                            ) -> i32,
                        >,
                        i32,
                    ) -> _,
                >(
                    ::sub_lib::__private::sub::About::new(const {
                        &::sub_lib::__private::sub::Origin {
                            name: ::core::concat!(::core::module_path!(), "::__ANON__"),
                            prototype: "",
                            doc: "",
                            location: ::core::panic::Location::caller(),
                            attachments: &[],
                        }
                    }),
                    ::sub_lib::__private::Arc::new(move |
                        apex: ::sub_lib::Sub<
                            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                                i32,
                            ) -> i32,
                        >,
                        n: i32|
                    apex(n) + 1),
                    |__code| ::sub_lib::__private::Box::new(move |__arg0, __arg1| __code(
                        __arg0,
                        __arg1,
                    )),
                ),
                ::sub_lib::__private::Arc::new(()),
            ),
            ::sub_lib::__private::library::LateName::new(&(lib), &"apex"),
        );
        ::sub_lib::__private::library::late_bound(
            __state,
            __late,
            |__state, __late| ::sub_lib::__private::sub::new::<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    i32,
                ) -> ::core::result::Result<_, ::sub_lib::Error>,
            >(
                ::sub_lib::__private::sub::About::new(const {
                    &::sub_lib::__private::sub::Origin {
                        name: ::core::concat!(::core::module_path!(), "::__ANON__"),
                        prototype: "",
                        doc: "",
                        location: ::core::panic::Location::caller(),
                        attachments: &[],
                    }
                }),
                ::sub_lib::__private::Arc::new({
                    let __held = (__state.0, __state.1, __late);
                    move |__arg0| ::core::result::Result::Ok(
                        (__held.0)(__held.2.get()?, __arg0),
                    )
                }),
                |__code| ::sub_lib::__private::Box::new(move |__arg0| __code(__arg0)),
            ),
        )
    }
}
