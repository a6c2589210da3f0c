//! Middleware as tower layers.
