// sig! { async fn(&str, &mut Vec<u8>) -> usize }

type Expansion = dyn ::core::marker::Send + ::core::marker::Sync + for<'__call37> ::core::ops::Fn(
    &'__call37 str,
    &'__call37 mut Vec<u8>,
) -> ::sub_lib::BoxFuture<'__call37, usize>;
