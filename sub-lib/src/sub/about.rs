//! A sub's name, prototype, docs and location.

use std::any::Any;
use std::borrow::Cow;
use std::panic::Location;
use std::sync::{Arc, LazyLock, OnceLock};

use super::type_text;

pub(crate) const ANONYMOUS: &str = "__ANON__";

/// What a macro knows about a sub at compile time.
pub struct Origin {
    /// The package where the sub was made, `::`, and its name or `__ANON__`.
    pub name: &'static str,
    /// As written. A closing `-> _`, or the whole if it is empty, is filled in from the sub's type.
    pub prototype: &'static str,
    pub doc: &'static str,
    pub location: &'static Location<'static>,
    /// Facts whose types only the floors above know, such as how the sub serves as a named stage. An
    /// entry is optional because a macro may leave it to the compiler to find out whether it applies.
    pub attachments: &'static [Option<&'static (dyn Any + Send + Sync)>],
}

impl Origin {
    pub(crate) fn attached<T: Any>(&self) -> Option<&'static T> {
        self.all_attached().next()
    }

    pub(crate) fn all_attached<T: Any>(&self) -> impl Iterator<Item = &'static T> + use<T> {
        self.attachments.iter().flatten().filter_map(|attachment| attachment.downcast_ref())
    }
}

/// The value of `#[install(meta = ..)]`, as an attachment. The macro does not know its type, and so
/// cannot declare a static of it; nor may a constant borrow a value that holds a cell.
pub type InstalledMeta = LazyLock<Box<dyn Any + Send + Sync>>;

/// The origin of subs that the runtime makes.
static RUNTIME: Origin = Origin {
    name: "sub_lib::__ANON__",
    prototype: "",
    doc: "",
    location: Location::caller(),
    attachments: &[],
};

/// An [`Origin`], and all that was added to it or changed at run time.
#[derive(Clone)]
pub struct About {
    origin: &'static Origin,
    location: &'static Location<'static>,
    name: Cow<'static, str>,
    /// Set by the user, or filled in when first asked for.
    prototype: OnceLock<Option<Box<str>>>,
    /// At most one of each type. What few subs have goes here, so that it costs the others no room.
    attachments: Box<[Arc<dyn Any + Send + Sync>]>,
}

/// The attachment that `with_doc` adds.
struct SetDoc(Box<str>);

/// The attachment that `with_meta` adds: one value of each type, the newest first.
struct SetMeta(Vec<&'static (dyn Any + Send + Sync)>);

impl About {
    pub fn new(origin: &'static Origin) -> Self {
        Self {
            origin,
            location: origin.location,
            name: Cow::Borrowed(origin.name),
            prototype: OnceLock::new(),
            attachments: Box::default(),
        }
    }

    /// An anonymous sub that the runtime makes, located at the caller.
    #[track_caller]
    pub fn at_caller() -> Self {
        Self { location: Location::caller(), ..Self::new(&RUNTIME) }
    }

    /// Renames it. A bare name joins the package where the sub was made.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.name = Cow::Owned(if name.contains("::") {
            name.to_owned()
        } else {
            format!("{}::{name}", split_name(self.origin.name).0)
        });
        self
    }

    /// Takes the path of `code` as the name, if that is a named function.
    #[must_use]
    pub fn named_after<C>(mut self, _code: &C) -> Self {
        if let Some(path) = type_text::function_path(std::any::type_name::<C>()) {
            self.name = path;
        }
        self
    }

    #[must_use]
    pub fn with_prototype(mut self, prototype: Option<&str>) -> Self {
        self.prototype = OnceLock::from(prototype.map(Box::from));
        self
    }

    pub(super) fn with_doc(self, doc: &str) -> Self {
        self.with_attachment(Arc::new(SetDoc(doc.into())))
    }

    pub(super) fn with_meta<T: Any + Send + Sync>(self, value: &'static T) -> Self {
        let mut values: Vec<_> = self.set_meta().filter(|earlier| !earlier.is::<T>()).collect();
        values.insert(0, value);
        self.with_attachment(Arc::new(SetMeta(values)))
    }

    /// Adds a record that a floor above can get back from any handle to the sub. It replaces an earlier
    /// one of its type.
    #[must_use]
    pub fn with_attachment<T: Any + Send + Sync>(mut self, attachment: Arc<T>) -> Self {
        let others = self.attachments.into_iter().filter(|earlier| !earlier.is::<T>());
        self.attachments = others.chain([attachment as _]).collect();
        self
    }

    fn attached<T: Any>(&self) -> Option<&T> {
        self.attachments.iter().find_map(|attachment| attachment.downcast_ref())
    }

    fn set_meta(&self) -> impl Iterator<Item = &'static (dyn Any + Send + Sync)> {
        self.attached().into_iter().flat_map(|SetMeta(values)| values).copied()
    }
}

/// One view of both kinds of sub: static ones, which have only an origin, and those made at run time.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a> {
    pub(crate) origin: &'static Origin,
    pub(crate) about: Option<&'a About>,
    /// The `type_name` of the sub's `dyn Fn` type.
    pub(crate) signature: &'static str,
}

impl<'a> Facts<'a> {
    pub(super) fn of(about: &'a About, signature: &'static str) -> Self {
        Self { origin: about.origin, about: Some(about), signature }
    }

    pub(crate) fn name(self) -> &'a str {
        self.about.map_or(self.origin.name, |about| &about.name)
    }

    pub(crate) fn is_anonymous(self) -> bool {
        split_name(self.name()).1 == ANONYMOUS
    }

    pub(crate) fn location(self) -> &'static Location<'static> {
        self.about.map_or(self.origin.location, |about| about.location)
    }

    pub(crate) fn prototype(self) -> Option<&'a str> {
        let written = self.origin.prototype;
        let Some(about) = self.about else {
            return Some(written);
        };
        let complete = || Some(type_text::complete_prototype(written, self.signature).into());
        about.prototype.get_or_init(complete).as_deref()
    }

    pub(crate) fn doc(self) -> &'a str {
        self.about.and_then(About::attached).map_or(self.origin.doc, |SetDoc(doc)| doc)
    }

    /// Each `meta` of the type `T`: that which was set, then the function's own, then that of its block.
    pub(crate) fn every_meta<T: Any>(self) -> impl Iterator<Item = &'static T> {
        let set = self.about.into_iter().flat_map(About::set_meta);
        let installed = self.origin.all_attached::<InstalledMeta>().map(|value| &***value);
        set.chain(installed).filter_map(|value| value.downcast_ref())
    }

    /// What [`About::with_attachment`] has added.
    pub(crate) fn attachment<T: Any + Send + Sync>(self) -> Option<Arc<T>> {
        let found = self.about?.attachments.iter().find(|attachment| attachment.is::<T>())?;
        Arc::clone(found).downcast().ok()
    }

    pub(crate) fn to_about(self) -> About {
        self.about.cloned().unwrap_or_else(|| About::new(self.origin))
    }
}

/// The package and the bare name.
pub(crate) fn split_name(name: &str) -> (&str, &str) {
    name.rsplit_once("::").unwrap_or(("", name))
}
