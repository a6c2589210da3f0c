// quote_sub! { fn(age: u32) -> bool = [min] { age >= min } }

fn expansion() {
    {
        let __written = const {
            &::sub_lib::__private::defer::Written {
                origin: ::sub_lib::__private::sub::Origin {
                    name: ::core::concat!(::core::module_path!(), "::__ANON__"),
                    prototype: "fn(age: u32) -> bool",
                    doc: "",
                    location: ::core::panic::Location::caller(),
                    attachments: &[
                        {
                            use ::sub_lib::__private::chain::{
                                self as __chain, NoStage as _,
                            };
                            __chain::StageProbe::<
                                __chain::Owned<u32>,
                                (),
                                bool,
                                __chain::Replaces,
                                _,
                            >::ADAPTER
                        },
                    ],
                },
                package: ::core::option::Option::None,
                source: "age >= min",
                options: &[],
                captures: ::core::option::Option::Some(&["min"]),
            }
        };
        let __label = __written.label();
        let mut __moved = ::sub_lib::__private::quote::Moved::new({
            let min = min;
            (min,)
        });
        let __value = ::sub_lib::__private::defer::DeferredValue::<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                u32,
            ) -> bool,
        >::new(
            __written,
            __label,
            ::sub_lib::__private::defer::Generator::<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    u32,
                ) -> bool,
            >::new(
                ::sub_lib::__private::defer::NO_ERROR,
                move |__label| {
                    let (min,) = __moved.take();
                    ::core::result::Result::Ok(
                        ::sub_lib::__private::sub::new::<
                            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                                u32,
                            ) -> bool,
                        >(
                            ::sub_lib::__private::sub::About::at_caller(),
                            ::sub_lib::__private::Arc::new(move |age| {
                                let _ = &min;
                                age >= min
                            }),
                            |__code| ::sub_lib::__private::Box::new(move |__arg0| __code(
                                __arg0,
                            )),
                        ),
                    )
                },
                |__error| {
                    ::sub_lib::__private::defer::describer(&__error).describe(__error)
                },
            ),
        );
        ::sub_lib::__private::sub::new::<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                u32,
            ) -> bool,
        >(
            __value.about(),
            ::sub_lib::__private::Arc::new({
                let __held = __value;
                move |__arg0| {
                    let __code = match __held.ready() {
                        ::core::option::Option::Some(__code) => __code,
                        ::core::option::Option::None => {
                            match __held.generate_blocking() {
                                ::core::result::Result::Ok(__code) => __code,
                                ::core::result::Result::Err(__failure) => {
                                    __failure.impossible()
                                }
                            }
                        }
                    };
                    __code(__arg0)
                }
            }),
            |__code| ::sub_lib::__private::Box::new(move |__arg0| __code(__arg0)),
        )
    }
}
