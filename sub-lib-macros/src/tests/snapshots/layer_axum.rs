// #[layer(axum)] async fn auth(State(app): State<App>, request: Request, next: Next) -> Reply { check(app, next.run(request).await) }

#[inline]
fn auth<__State>(
    __state: __State,
) -> ::sub_lib::Middleware<
    __layer_auth<
        (
            __State,
            ::core::marker::PhantomData<
                fn() -> (*const ::sub_lib::__private::axum::Request),
            >,
        ),
    >,
>
where
    State<App>: ::sub_lib::__private::axum::FromRequestParts<__State>,
{
    ::sub_lib::__private::middleware::single(__layer_auth {
        settings: (__state, ::core::marker::PhantomData),
    })
}
#[doc(hidden)]
struct __layer_auth<__Settings> {
    settings: __Settings,
}
impl<__Settings: ::core::clone::Clone> ::core::clone::Clone
for __layer_auth<__Settings> {
    fn clone(&self) -> Self {
        Self {
            settings: ::core::clone::Clone::clone(&self.settings),
        }
    }
}
impl<__Settings> ::core::fmt::Debug for __layer_auth<__Settings> {
    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        __f.write_str(::core::stringify!(__layer_auth))
    }
}
const _: () = {
    struct __Body;
    impl __Body {
        #[inline]
        fn auth<__State, __Next>(
            __request: ::sub_lib::__private::axum::Request,
            __next: ::sub_lib::Next<
                ::sub_lib::__private::middleware::AsyncCall<1>,
                __Next,
            >,
            __state: &__State,
        ) -> impl ::core::future::Future<Output = ::sub_lib::__private::axum::Response>
        where
            State<App>: ::sub_lib::__private::axum::FromRequestParts<__State>,
            __State: ::core::marker::Send,
            __State: ::core::marker::Sync,
            __Next: ::sub_lib::__private::middleware::RestOfStack + ::core::marker::Send
                + ::core::marker::Sync
                + for<> ::sub_lib::AsyncHandler<
                    (::sub_lib::__private::axum::Request,),
                    ::sub_lib::__private::axum::Response,
                >,
        {
            {
                #[allow(clippy::unused_async)]
                async fn auth<__Next>(
                    State(app): State<App>,
                    request: Request,
                    next: ::sub_lib::Next<
                        ::sub_lib::__private::middleware::AsyncCall<1>,
                        __Next,
                    >,
                ) -> Reply
                where
                    __Next: ::sub_lib::__private::middleware::RestOfStack
                        + ::core::marker::Send + ::core::marker::Sync
                        + ::sub_lib::AsyncHandler<
                            (::sub_lib::__private::axum::Request,),
                            ::sub_lib::__private::axum::Response,
                        >,
                {
                    check(app, next.run(request).await)
                }
                let (mut __parts, __body) = __request.into_parts();
                async move {
                    let __arg0 = match <State<
                        App,
                    > as ::sub_lib::__private::axum::FromRequestParts<
                        __State,
                    >>::from_request_parts(&mut __parts, __state)
                        .await
                    {
                        ::core::result::Result::Ok(__value) => __value,
                        ::core::result::Result::Err(__rejection) => {
                            return ::sub_lib::__private::axum::IntoResponse::into_response(
                                __rejection,
                            );
                        }
                    };
                    ::sub_lib::__private::axum::last_extractor::<Request>()
                        .feed(
                            ::sub_lib::__private::axum::Request::from_parts(
                                __parts,
                                __body,
                            ),
                            __state,
                            move |__last| ::sub_lib::__private::axum::MapOutput::new(
                                auth::<_>(__arg0, __last, __next),
                                |__answer| ::sub_lib::__private::axum::IntoResponse::into_response(
                                    __answer,
                                ),
                            ),
                        )
                        .await
                }
            }
        }
    }
    impl<
        __State,
        __Layer,
        __Rest,
        __Endpoint,
    > ::sub_lib::__private::middleware::AsyncLayerStep<
        (::sub_lib::__private::axum::Request,),
        ::sub_lib::__private::axum::Response,
        ::sub_lib::__private::middleware::Link<__Layer, __Rest>,
        __Endpoint,
    >
    for __layer_auth<
        (
            __State,
            ::core::marker::PhantomData<
                fn() -> (*const ::sub_lib::__private::axum::Request),
            >,
        ),
    >
    where
        State<App>: ::sub_lib::__private::axum::FromRequestParts<__State>,
        __State: ::core::marker::Send,
        __State: ::core::marker::Sync,
        for<'__deferred> Self: ::core::marker::Sync,
        __Rest: ::core::marker::Sync,
        __Endpoint: ::core::marker::Sync,
        for<'__deferred> (::sub_lib::__private::axum::Request,): ::core::marker::Send,
        ::sub_lib::__private::middleware::Link<
            __Layer,
            __Rest,
        >: ::sub_lib::__private::middleware::LayerList,
        __Layer: for<> ::sub_lib::__private::middleware::AsyncLayerStep<
            (::sub_lib::__private::axum::Request,),
            ::sub_lib::__private::axum::Response,
            __Rest,
            __Endpoint,
        >,
    {
        #[inline]
        fn run<'__stack, __Depth: ::sub_lib::__private::middleware::Depth>(
            &'__stack self,
            __rest: &'__stack ::sub_lib::__private::middleware::Link<__Layer, __Rest>,
            __ending: &'__stack ::sub_lib::__private::middleware::Ending<__Endpoint>,
            (__arg0,): (::sub_lib::__private::axum::Request,),
        ) -> impl ::core::future::Future<
            Output = ::sub_lib::__private::axum::Response,
        > + ::core::marker::Send {
            ::sub_lib::__private::trace::instrument(
                ::sub_lib::__private::trace::SpanKind::Layer,
                <Self as ::sub_lib::__private::middleware::DeclaredLayer>::NAME,
                __Body::auth::<
                    __State,
                    _,
                >(
                    __arg0,
                    ::sub_lib::__private::middleware::borrowed_next::<
                        <__Depth as ::sub_lib::__private::middleware::Depth>::Deeper,
                        _,
                        _,
                        _,
                    >(__rest, __ending),
                    &self.settings.0,
                ),
            )
        }
    }
    impl<__State> ::sub_lib::__private::middleware::DeclaredLayer
    for __layer_auth<
        (
            __State,
            ::core::marker::PhantomData<
                fn() -> (*const ::sub_lib::__private::axum::Request),
            >,
        ),
    >
    where
        State<App>: ::sub_lib::__private::axum::FromRequestParts<__State>,
    {
        const NAME: &'static ::core::primitive::str = "auth";
        type NextDepth<__Depth: ::sub_lib::__private::middleware::Depth> = <__Depth as ::sub_lib::__private::middleware::Depth>::Deeper;
        type Source<__Before> = __Before;
        type Request<__Inner> = ::sub_lib::__private::middleware::NamedRequest<
            ::sub_lib::__private::axum::Request,
        >;
    }
    impl<
        __State,
    > ::sub_lib::__private::middleware::SpellsSignature<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
            ::sub_lib::__private::axum::Request,
        ) -> ::sub_lib::BoxFuture<'static, ::sub_lib::__private::axum::Response>,
    >
    for __layer_auth<
        (
            __State,
            ::core::marker::PhantomData<
                fn() -> (*const ::sub_lib::__private::axum::Request),
            >,
        ),
    >
    where
        State<App>: ::sub_lib::__private::axum::FromRequestParts<__State>,
        __State: 'static,
    {
        type Lent = dyn for<> ::sub_lib::__private::middleware::DynHandler<
            (::sub_lib::__private::axum::Request,),
            ::sub_lib::__private::axum::Response,
        >;
        fn share(
            __held: ::sub_lib::__private::Arc<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    ::sub_lib::__private::axum::Request,
                ) -> ::sub_lib::BoxFuture<'static, ::sub_lib::__private::axum::Response>,
            >,
        ) -> ::sub_lib::__private::Box<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                ::sub_lib::__private::axum::Request,
            ) -> ::sub_lib::BoxFuture<'static, ::sub_lib::__private::axum::Response>,
        > {
            ::sub_lib::__private::Box::new(move |__arg0| __held(__arg0))
        }
    }
    impl<
        __State,
        __Handler,
    > ::sub_lib::__private::middleware::Erase<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
            ::sub_lib::__private::axum::Request,
        ) -> ::sub_lib::BoxFuture<'static, ::sub_lib::__private::axum::Response>,
        __Handler,
    >
    for __layer_auth<
        (
            __State,
            ::core::marker::PhantomData<
                fn() -> (*const ::sub_lib::__private::axum::Request),
            >,
        ),
    >
    where
        State<App>: ::sub_lib::__private::axum::FromRequestParts<__State>,
        __State: 'static,
        __Handler: ::sub_lib::__private::middleware::ThreadSafeStack + 'static
            + for<> ::sub_lib::__private::middleware::DynHandler<
                (::sub_lib::__private::axum::Request,),
                ::sub_lib::__private::axum::Response,
            >,
    {
        fn own(
            __held: __Handler,
        ) -> ::sub_lib::__private::Box<
            dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                ::sub_lib::__private::axum::Request,
            ) -> ::sub_lib::BoxFuture<'static, ::sub_lib::__private::axum::Response>,
        > {
            let __held = ::sub_lib::__private::Arc::new(__held);
            ::sub_lib::__private::Box::new(move |__arg0| {
                __Handler::owning(::core::clone::Clone::clone(&__held), (__arg0,))
            })
        }
        fn lend(
            __held: __Handler,
        ) -> ::sub_lib::__private::Box<
            dyn for<> ::sub_lib::__private::middleware::DynHandler<
                (::sub_lib::__private::axum::Request,),
                ::sub_lib::__private::axum::Response,
            >,
        > {
            ::sub_lib::__private::Box::new(__held)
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
