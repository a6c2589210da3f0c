//! The manual, one topic a page. This module exists only in the documentation.

macro_rules! pages {
    ($($module:ident $file:literal)*) => {$(
        #[doc = include_str!("manual-links.md")]
        #[doc = include_str!(concat!("../docs/", $file))]
        pub mod $module {}
    )*};
}

pages! {
    alternatives "alternatives.md"
    architecture "architecture.md"
    arguments "arguments.md"
    axum "axum.md"
    chain "chain.md"
    chain_spec "chain-spec.md"
    compiler "compiler.md"
    defer "defer.md"
    examples "examples.md"
    install "install.md"
    invoke "invoke.md"
    library "library.md"
    mcp "mcp.md"
    middleware "middleware.md"
    performance "performance.md"
    perl "perl.md"
    pipeline "pipeline.md"
    quote "quote.md"
    schemas "schemas.md"
    sub "sub.md"
    tower "tower.md"
    tutorial "tutorial.md"
    words "words.md"
}
