// inlinify! { |x, y| x + y + z, (1, 2), [z = 3] }

fn expansion() {
    match (
        ::sub_lib::__private::quote::argument::<_>(1),
        ::sub_lib::__private::quote::argument::<_>(2),
    ) {
        (__arg0, __arg1) => {
            let z = 3;
            let x = __arg0;
            let y = __arg1;
            ::sub_lib::__private::quote::run_once::<_>(|| x + y + z)
        }
    }
}
