// #[install(into = Origami, as = transmogrify)] fn fold(paper: &str) -> String { crane(paper) }

fn fold(paper: &str) -> String {
    crane(paper)
}
const _: () = {
    ::sub_lib::__private::install::add_plugin_to_install_into_a_type_of_another_crate! {
        < > Origami { #[inline] pub (crate) fn r#transmogrify < > (paper : & str) ->
        String { fold(paper) } }
    }
    type __Signature = dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(
        &str,
    ) -> String;
    fn __into_box(
        __code: &'static __Signature,
    ) -> ::sub_lib::__private::Box<__Signature> {
        ::sub_lib::__private::install::boxed(__code)
    }
    ::sub_lib::__private::inventory::submit! {
        ::sub_lib::__private::install::Install { into : { use
        ::sub_lib::__private::install::NoDemand as _;
        ::sub_lib::__private::install::PackageOf:: < Origami > ::META.left_out:: <
        __Signature > (); ::sub_lib::__private::install::PackageOf:: < Origami > ::RULE
        .admit:: < __Signature > () }, name : "transmogrify", reinstall : false, sub : &
        ::sub_lib::__private::sub::LinkedSub:: < __Signature > { #[cfg(debug_assertions)]
        code : & (fold as fn (& str) -> String), #[cfg(not(debug_assertions))] code : &
        fold, into_box : __into_box, origin : ::sub_lib::__private::sub::Origin { name :
        ::core::concat!(::core::module_path!(), "::fold"), prototype :
        "fn(paper: &str) -> String", doc : "", location :
        ::core::panic::Location::caller(), attachments : & [{ use
        ::sub_lib::__private::chain:: { self as __chain, NoStage as _ };
        __chain::StageProbe:: < __chain::Shared < str >, (), String, __chain::Replaces, _
        > ::ADAPTER }], }, }, }
    }
};
