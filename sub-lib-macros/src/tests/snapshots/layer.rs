// #[layer()] fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }

#[inline]
fn add(
    amount: i32,
) -> ::sub_lib::Middleware<__layer_add<(i32, ::core::marker::PhantomData<fn() -> ()>)>> {
    ::sub_lib::__private::middleware::single(__layer_add {
        settings: (amount, ::core::marker::PhantomData),
    })
}
#[doc(hidden)]
struct __layer_add<__Settings> {
    settings: __Settings,
}
impl<__Settings: ::core::clone::Clone> ::core::clone::Clone for __layer_add<__Settings> {
    fn clone(&self) -> Self {
        Self {
            settings: ::core::clone::Clone::clone(&self.settings),
        }
    }
}
impl<__Settings> ::core::fmt::Debug for __layer_add<__Settings> {
    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        __f.write_str(::core::stringify!(__layer_add))
    }
}
const _: () = {
    struct __Body;
    impl __Body {
        #[inline]
        fn add<__Next>(
            n: i32,
            next: ::sub_lib::Next<::sub_lib::__private::middleware::SyncCall<1>, __Next>,
            amount: i32,
        ) -> i32
        where
            __Next: ::sub_lib::__private::middleware::RestOfStack
                + for<> ::sub_lib::Handler<(i32,), i32>,
        {
            next.call(n + amount)
        }
    }
    impl<
        __Layer,
        __Rest,
        __Endpoint,
    > ::sub_lib::__private::middleware::LayerStep<
        (i32,),
        i32,
        ::sub_lib::__private::middleware::Link<__Layer, __Rest>,
        __Endpoint,
    > for __layer_add<(i32, ::core::marker::PhantomData<fn() -> ()>)>
    where
        ::sub_lib::__private::middleware::Link<
            __Layer,
            __Rest,
        >: ::sub_lib::__private::middleware::LayerList,
        __Layer: for<> ::sub_lib::__private::middleware::LayerStep<
            (i32,),
            i32,
            __Rest,
            __Endpoint,
        >,
    {
        #[inline]
        fn run<'__stack>(
            &'__stack self,
            __rest: &'__stack ::sub_lib::__private::middleware::Link<__Layer, __Rest>,
            __ending: &'__stack ::sub_lib::__private::middleware::Ending<__Endpoint>,
            (__arg0,): (i32,),
        ) -> i32 {
            let __entered = ::sub_lib::__private::trace::enter(
                ::sub_lib::__private::trace::SpanKind::Layer,
                <Self as ::sub_lib::__private::middleware::DeclaredLayer>::NAME,
            );
            __Body::add::<
                _,
            >(
                __arg0,
                ::sub_lib::__private::middleware::borrowed_next::<
                    ::sub_lib::__private::middleware::Outermost,
                    _,
                    _,
                    _,
                >(__rest, __ending),
                <i32 as ::sub_lib::__private::middleware::ClonedSetting>::copy_of(
                    &self.settings.0,
                ),
            )
        }
    }
    impl ::sub_lib::__private::middleware::DeclaredLayer
    for __layer_add<(i32, ::core::marker::PhantomData<fn() -> ()>)> {
        const NAME: &'static ::core::primitive::str = "add";
        type NextDepth<__Depth: ::sub_lib::__private::middleware::Depth> = __Depth;
        type Source<__Before> = __Before;
        type Request<__Inner> = __Inner;
    }
    impl ::sub_lib::__private::middleware::SpellsSignature<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(i32) -> i32,
    > for __layer_add<(i32, ::core::marker::PhantomData<fn() -> ()>)> {
        type Lent = dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
            i32,
        ) -> i32;
        fn share(
            __held: ::sub_lib::__private::Arc<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    i32,
                ) -> i32,
            >,
        ) -> ::sub_lib::__private::Box<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(i32) -> i32,
        > {
            ::sub_lib::__private::Box::new(move |__arg0| __held(__arg0))
        }
    }
    impl<
        __Handler,
    > ::sub_lib::__private::middleware::Erase<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(i32) -> i32,
        __Handler,
    > for __layer_add<(i32, ::core::marker::PhantomData<fn() -> ()>)>
    where
        __Handler: ::sub_lib::__private::middleware::ThreadSafeStack + 'static
            + for<> ::sub_lib::Handler<(i32,), i32>,
    {
        fn own(
            __held: __Handler,
        ) -> ::sub_lib::__private::Box<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(i32) -> i32,
        > {
            ::sub_lib::__private::Box::new(move |__arg0| __Handler::handle(
                &__held,
                (__arg0,),
            ))
        }
        fn lend(
            __held: __Handler,
        ) -> ::sub_lib::__private::Box<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(i32) -> i32,
        > {
            <Self as ::sub_lib::__private::middleware::Erase<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    i32,
                ) -> i32,
                __Handler,
            >>::own(__held)
        }
    }
    let _ = |__next @ Next { .. }| {
        ::sub_lib::__private::sub::Prefer(
                ::sub_lib::__private::middleware::WrittenNext(
                    __next,
                    ::core::marker::PhantomData::<::sub_lib::Next<(), ()>>,
                ),
            )
            .infer()
    };
};
