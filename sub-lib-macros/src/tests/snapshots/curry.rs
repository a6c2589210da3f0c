// curry! { lib, "warn" as fn(&str, &str), "db" }

fn expansion() {
    match (
        ::sub_lib::Lib::get::<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                &str,
                &str,
            ) -> (),
        >(&lib, &"warn"),
        ("db",),
    ) {
        (::core::result::Result::Ok(__found), __values) => {
            ::core::result::Result::Ok(
                ::sub_lib::__private::sub::new::<
                    dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                        &str,
                    ) -> (),
                >(
                    ::sub_lib::__private::sub::About::new(const {
                        &::sub_lib::__private::sub::Origin {
                            name: ::core::concat!(::core::module_path!(), "::__ANON__"),
                            prototype: "fn(&str)",
                            doc: "",
                            location: ::core::panic::Location::caller(),
                            attachments: &[],
                        }
                    }),
                    ::sub_lib::__private::Arc::new({
                        let __held = (__found, __values);
                        move |__arg0| (__held.0)(&(__held.1).0, __arg0)
                    }),
                    |__code| ::sub_lib::__private::Box::new(move |__arg0| __code(__arg0)),
                ),
            )
        }
        (::core::result::Result::Err(__error), _) => ::core::result::Result::Err(__error),
    }
}
