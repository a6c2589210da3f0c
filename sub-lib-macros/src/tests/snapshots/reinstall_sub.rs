// reinstall_sub! { code = one, into = "Numbers" }

fn expansion() {
    ::sub_lib::__private::install::install_sub(
        one,
        ::core::module_path!(),
        &("Numbers"),
        ::core::option::Option::None,
        ::sub_lib::__private::install::OnTaken::Replace,
    )
}
