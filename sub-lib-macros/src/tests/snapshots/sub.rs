// sub! { |a: i32, b: i32| a + b }

fn expansion() {
    ::sub_lib::__private::sub::new::<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(i32, i32) -> _,
    >(
        ::sub_lib::__private::sub::About::new(const {
            &::sub_lib::__private::sub::Origin {
                name: ::core::concat!(::core::module_path!(), "::__ANON__"),
                prototype: "fn(a: i32, b: i32) -> _",
                doc: "",
                location: ::core::panic::Location::caller(),
                attachments: &[
                    {
                        use ::sub_lib::__private::chain::{self as __chain, NoStage as _};
                        ::core::option::Option::Some(
                            &__chain::Adapter {
                                binds: [
                                    __chain::Guess::<
                                        __chain::Owned<i32>,
                                        (__chain::Owned<i32>,),
                                    >::BIND,
                                    ::core::option::Option::None,
                                ],
                                blank: __chain::Blank::<__chain::Owned<i32>>::BLANK,
                            },
                        )
                    },
                ],
            }
        }),
        ::sub_lib::__private::Arc::new(move |a: i32, b: i32| a + b),
        |__code| ::sub_lib::__private::Box::new(move |__arg0, __arg1| __code(
            __arg0,
            __arg1,
        )),
    )
}
