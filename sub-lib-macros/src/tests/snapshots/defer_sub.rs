// defer_sub! { fn is_word(word: &str) -> bool = { let words = load(); move |word| words.contains(word) }; }

fn is_word(word: &str) -> bool {
    static __SUB_LIB_WRITTEN: ::sub_lib::__private::defer::Written = ::sub_lib::__private::defer::Written {
        origin: ::sub_lib::__private::sub::Origin {
            name: ::core::concat!(::core::module_path!(), "::is_word"),
            prototype: "fn(word: &str) -> bool",
            doc: "",
            location: ::core::panic::Location::caller(),
            attachments: &[
                ::core::option::Option::Some(
                    &::sub_lib::__private::defer::Serial("HASH"),
                ),
            ],
        },
        package: ::core::option::Option::None,
        source: "let words = load () ; move | word | words . contains (word)",
        options: &[],
        captures: ::core::option::Option::None,
    };
    static __SUB_LIB_ITEM_HASH: ::sub_lib::__private::defer::DeferredItem<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(&str) -> bool,
    > = ::sub_lib::__private::defer::DeferredItem::new(|| ::sub_lib::__private::defer::item_record(
        &__SUB_LIB_WRITTEN,
        ::sub_lib::__private::defer::Generator::<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                &str,
            ) -> bool,
        >::new(
            ::sub_lib::__private::defer::NO_ERROR,
            move |__label| {
                let words = load();
                ::core::result::Result::Ok(
                    ::sub_lib::__private::sub::new::<
                        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                            &str,
                        ) -> bool,
                    >(
                        ::sub_lib::__private::sub::About::at_caller(),
                        ::sub_lib::__private::Arc::new(move |word| words.contains(word)),
                        |__code| ::sub_lib::__private::Box::new(move |__arg0| __code(
                            __arg0,
                        )),
                    ),
                )
            },
            |__error| ::sub_lib::__private::defer::describer(&__error).describe(__error),
        ),
    ));
    ::sub_lib::__private::inventory::submit! {
        __SUB_LIB_ITEM_HASH.listed(& __SUB_LIB_WRITTEN)
    }
    {
        let __code = match __SUB_LIB_ITEM_HASH.ready() {
            ::core::option::Option::Some(__code) => __code,
            ::core::option::Option::None => {
                match __SUB_LIB_ITEM_HASH.generate_blocking() {
                    ::core::result::Result::Ok(__code) => __code,
                    ::core::result::Result::Err(__failure) => __failure.impossible(),
                }
            }
        };
        __code(word)
    }
}
