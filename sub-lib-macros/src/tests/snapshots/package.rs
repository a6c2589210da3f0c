// package! { pub Commands: fn(&[&str]) -> String }

///A package of subs.
pub struct Commands;
impl ::core::ops::Deref for Commands {
    type Target = ::sub_lib::TypedLib<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
            &[&str],
        ) -> String,
    >;
    #[inline]
    fn deref(&self) -> &Self::Target {
        static LIB: ::sub_lib::__private::install::OnceLock<
            ::sub_lib::TypedLib<
                dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
                    &[&str],
                ) -> String,
            >,
        > = ::sub_lib::__private::install::OnceLock::new();
        ::sub_lib::__private::install::catch_up();
        LIB.get_or_init(::sub_lib::__private::install::typed::<Self, _>)
    }
}
impl ::core::fmt::Debug for Commands {
    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        ::core::fmt::Debug::fmt(&**self, __f)
    }
}
impl ::core::fmt::Display for Commands {
    fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
        ::core::fmt::Display::fmt(&**self, __f)
    }
}
