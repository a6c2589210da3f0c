// #[unwrap_items(const _: ()] = ();) impl __Misplaced {}

const _: () = ();
