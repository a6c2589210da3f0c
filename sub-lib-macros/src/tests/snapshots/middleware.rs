// middleware! { fn(i32) -> i32 = add(1), times(10) => |n| n }

fn expansion() {
    {
        struct __Shape<Signature>(Signature);
        impl<
            __T0,
            __T1,
            __Handler: for<> ::sub_lib::Handler<(__T0,), __T1>,
        > ::sub_lib::__private::middleware::Feeds<__Handler>
        for __Shape<for<> fn(__T0) -> __T1> {}
        impl<
            __T0: 'static,
            __T1: 'static,
        > ::sub_lib::__private::middleware::SpellsSignature<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                __T0,
            ) -> __T1,
        > for __Shape<for<> fn(__T0) -> __T1> {
            type Lent = dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                __T0,
            ) -> __T1;
            fn share(
                __held: ::sub_lib::__private::Arc<
                    dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                        __T0,
                    ) -> __T1,
                >,
            ) -> ::sub_lib::__private::Box<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    __T0,
                ) -> __T1,
            > {
                ::sub_lib::__private::Box::new(move |__arg0| __held(__arg0))
            }
        }
        impl<
            __T0: 'static,
            __T1: 'static,
            __Handler,
        > ::sub_lib::__private::middleware::Erase<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                __T0,
            ) -> __T1,
            __Handler,
        > for __Shape<for<> fn(__T0) -> __T1>
        where
            __Handler: ::sub_lib::__private::middleware::ThreadSafeStack + 'static
                + for<> ::sub_lib::Handler<(__T0,), __T1>,
        {
            fn own(
                __held: __Handler,
            ) -> ::sub_lib::__private::Box<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    __T0,
                ) -> __T1,
            > {
                ::sub_lib::__private::Box::new(move |__arg0| __Handler::handle(
                    &__held,
                    (__arg0,),
                ))
            }
            fn lend(
                __held: __Handler,
            ) -> ::sub_lib::__private::Box<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    __T0,
                ) -> __T1,
            > {
                <Self as ::sub_lib::__private::middleware::Erase<
                    dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                        __T0,
                    ) -> __T1,
                    __Handler,
                >>::own(__held)
            }
        }
        impl<__T0, __T1, __Code> ::sub_lib::__private::middleware::Expects<__Code, ()>
        for __Shape<for<> fn(__T0) -> __T1>
        where
            __Code: for<> ::core::ops::Fn(__T0) -> __T1,
        {}
        let __signed = ::sub_lib::__private::middleware::Signed::<
            ::sub_lib::__private::middleware::SyncCall<1>,
            for<> fn(i32) -> i32,
            _,
        >::of(__Shape);
        let __position = __signed.start();
        let (__position, __layer0) = __position
            .admit(::sub_lib::__private::middleware::list_of(add(1)));
        let (__position, __layer1) = __position
            .admit(::sub_lib::__private::middleware::list_of(times(10)));
        ::sub_lib::__private::middleware::stack(
            &__signed,
            const {
                &::sub_lib::__private::sub::Origin {
                    name: ::core::concat!(::core::module_path!(), "::__ANON__"),
                    prototype: "fn(i32) -> i32",
                    doc: "",
                    location: ::core::panic::Location::caller(),
                    attachments: &[],
                }
            },
            {
                let __endpoint = __position.closure(|n| n);
                let __endpoint = ::sub_lib::__private::middleware::EndedList::new(
                    {
                        let __list = ::sub_lib::__private::middleware::end();
                        let __list = ::sub_lib::__private::middleware::LayerList::then(
                            __layer1,
                            __list,
                        );
                        let __list = ::sub_lib::__private::middleware::LayerList::then(
                            __layer0,
                            __list,
                        );
                        __list
                    },
                    __endpoint,
                );
                __signed.join(__endpoint)
            },
        )
    }
}
