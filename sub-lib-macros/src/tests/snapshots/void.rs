// void! { lib, "log" as fn(&str) }

fn expansion() {
    ::sub_lib::__private::library::get_or::<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(&str) -> (),
    >(
        &lib,
        &"log",
        || ::sub_lib::__private::sub::new::<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(&str) -> (),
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
            ::sub_lib::__private::Arc::new(|_| <() as ::sub_lib::__private::library::NoOpResult>::no_op_result()),
            |__code| ::sub_lib::__private::Box::new(move |__arg0| __code(__arg0)),
        ),
    )
}
