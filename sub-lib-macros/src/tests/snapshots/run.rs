// run! { lib, "trim" as fn(&str) -> &str, &owned }

fn expansion() {
    ::sub_lib::__private::library::run_spelled::<
        dyn ::core::marker::Send + ::core::marker::Sync + ::core::ops::Fn(&str) -> &str,
        (&str,),
        _,
    >(&lib, &"trim", (&owned,), |__code, (__arg0,)| __code(__arg0))
}
