// call! { lib, "area", &shape, 2.0 => f64 }

fn expansion() {
    ::sub_lib::__private::library::run_inferred::<
        f64,
        _,
    >(
        &lib,
        &"area",
        (
            match (&shape) {
                __value => ::sub_lib::__private::library::sort(&__value).pass(__value),
            },
            match (2.0) {
                __value => ::sub_lib::__private::library::sort(&__value).pass(__value),
            },
        ),
    )
}
