//! A package that nobody has edited answers from indexes. Its answers must be those of any library.

use sub_lib::{ErrorKind, Lib, install, package, run, sig, sub};

package!(Mixed);

/// More signatures than the indexes have first places, under names of many lengths.
macro_rules! signatures {
    ($($size:literal $name:literal)*) => {
        $(const _: () = {
            #[install(into = Mixed, as = $name, plugin)]
            fn length(_: [u8; $size]) -> usize {
                $name.len()
            }
        };)*

        fn each_name_has_only_its_own_signature(lib: &Lib) {
            $(assert_eq!(run!(lib, $name, [0_u8; $size] => usize).unwrap(), $name.len());
            let typed = lib.get::<sig!(fn([u8; $size]) -> usize)>($name).unwrap();
            assert_eq!(typed([0; $size]), $name.len());
            let wrong = run!(lib, $name, [0_u8; $size + 1] => usize).unwrap_err();
            assert_eq!(wrong.kind(), ErrorKind::WrongSignature);
            let unknown = run!(lib, concat!($name, "x"), [0_u8; $size] => usize).unwrap_err();
            assert_eq!(unknown.kind(), ErrorKind::UnknownName);)*
        }
    };
}

signatures! {
    1 "a" 2 "aa" 3 "aaa" 4 "aaaa" 5 "aaaaa" 6 "résumé" 7 "config.get" 8 "thirteen_long"
    9 "sixteen_bytes_16" 10 "sixteen_byte_s_16" 11 "textDocument/completion" 12 "textDocument/definition"
}

#[test]
fn a_package_and_its_fork_tell_signatures_apart() {
    // The first round makes the indexes, and the second finds them.
    for lib in [&*Mixed, &*Mixed, &Mixed.fork()] {
        each_name_has_only_its_own_signature(lib);
    }
}

#[test]
fn an_edit_shows_at_once_although_the_name_was_called_before() {
    let call = |lib: &Lib| run!(lib, "aaaa", [0_u8; 4] => usize).map_err(|error| error.kind());
    let (replaced, emptied) = (Mixed.fork(), Mixed.fork());
    assert_eq!([call(&replaced), call(&emptied)], [Ok(4), Ok(4)]);

    replaced.reinstall("aaaa", sub!(|_: [u8; 4]| 99_usize));
    emptied.remove("aaaa");
    assert_eq!(
        [call(&replaced), call(&emptied), call(&Mixed)],
        [Ok(99), Err(ErrorKind::UnknownName), Ok(4)]
    );
    assert_eq!(replaced.get::<sig!(fn([u8; 4]) -> usize)>("aaaa").unwrap()([0; 4]), 99);
}
