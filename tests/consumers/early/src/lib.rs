//! Uses packages before `main`. The linker puts this crate between the program and the plugin, so the
//! installs of one of them have been linked by then, and those of the other have not.

use std::sync::OnceLock;

use sub_lib::{Lib, sub};

pub static KEPT: OnceLock<Lib> = OnceLock::new();

extern "C" fn use_packages() {
    let kept = KEPT.get_or_init(|| Lib::package("Kept"));
    early_plugin::Used.reinstall("edited", sub!(|| 9_u8));
    println!("before main: {} of 2", kept.names().len());
}

#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
#[cfg_attr(not(any(target_vendor = "apple", windows)), unsafe(link_section = ".init_array"))]
static BEFORE_MAIN: extern "C" fn() = use_packages;
