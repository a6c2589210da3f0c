//! The installs that `early` links on one side of its code that runs before `main`.

use sub_lib::{install, package};

package!(pub Used);

#[install(into = "Other", as = "b")]
#[install(into = "Kept", as = "b")]
#[install(into = Used, as = "plugin_wins", reinstall)]
#[install(into = Used, as = "program_wins")]
#[install(into = Used, as = "disputed")]
#[install(into = Used, as = "edited", reinstall)]
fn two() -> u8 {
    2
}
