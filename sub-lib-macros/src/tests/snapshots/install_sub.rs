// install_sub! { code = "twitch", from = "Person::InPain", as = "dance" }

fn expansion() {
    ::sub_lib::__private::install::install_sub(
        "twitch",
        &("Person::InPain"),
        ::core::module_path!(),
        ::core::option::Option::Some::<&::core::primitive::str>(&("dance")),
        ::sub_lib::__private::install::OnTaken::Refuse,
    )
}
