//! Layers that are chosen and linked at run time.

use std::fmt;
use std::sync::Arc;

use super::endpoint::MiddlerEndpoint;
use super::link::{Head, Linker, Maker, MiddlerEntry, MiddlerLayer};
use crate::error::{Error, ErrorKind, Escaped, Ticked};
use crate::sub::{About, Sub};

/// Linked layers call each other, so each one takes room on the thread's stack.
const MOST_LAYERS: usize = 512;

/// A list of layers that is built and edited at run time, and then linked to an endpoint.
///
/// It takes the same [`#[layer]`](crate::layer) functions as [`middleware!`](crate::middleware!), and
/// the first is outermost. Write `F` with [`sig!`](crate::sig!). `Display` lists the layers with their
/// positions. Where a name stands twice, an edit means the outermost.
///
/// ```
/// use sub_lib::{Middler, Next, layer, sig, sub};
///
/// #[layer]
/// fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
///
/// let mut middler = Middler::<sig!(fn(i32) -> i32)>::new();
/// for amount in 1..=3 {
///     middler.register(add(amount));
/// }
/// let head = middler.link(sub!(|n: i32| n * 10))?;
/// assert_eq!(head(0), 60);
/// # Ok::<(), sub_lib::Error>(())
/// ```
pub struct Middler<F: ?Sized + 'static> {
    pub(super) entries: Vec<MiddlerEntry<F>>,
}

/// The hidden start of the methods' examples.
macro_rules! example {
    () => {
        "```
# use sub_lib::{Middler, Next, layer, sig, sub};
# #[layer]
# fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
# #[layer]
# fn times(n: i32, next: Next, factor: i32) -> i32 { next.call(n * factor) }
let mut middler = Middler::<sig!(fn(i32) -> i32)>::new();"
    };
}

impl<F: ?Sized> Middler<F> {
    /// A list with no layers.
    ///
    #[doc = example!()]
    /// assert!(middler.names().is_empty());
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self { entries: Vec::new() }
    }

    /// Adds a layer inside those so far: a `#[layer]` function with its settings, a `middleware!`
    /// without an endpoint, an `Option` of either, or all the layers of another `Middler`.
    ///
    #[doc = example!()]
    /// middler.register(add(1)).register(times(10));
    /// assert_eq!(middler.link(|n: i32| n)?(0), 10);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn register<Kind>(&mut self, layer: impl MiddlerLayer<F, Kind>) -> &mut Self {
        self.entries.extend(layer.into_entries());
        self
    }

    /// Adds a function that makes its layer from the next sub and its own position. Makers run at
    /// each [`link`](Self::link), last first.
    ///
    #[doc = example!()]
    /// middler.register_maker("negate", |next, _index| sub!(|n: i32| -next(n)));
    /// assert_eq!(middler.link(|n: i32| n + 1)?(1), -2);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn register_maker(
        &mut self,
        name: impl AsRef<str>,
        maker: impl Fn(Sub<F>, usize) -> Sub<F> + Send + Sync + 'static,
    ) -> &mut Self {
        let name = name.as_ref().to_owned();
        self.entries.push(MiddlerEntry { name, layers: 1, code: Arc::new(Maker(maker)) });
        self
    }

    /// The layers' names, outermost first.
    ///
    #[doc = example!()]
    /// middler.register(add(1)).register(times(10));
    /// assert_eq!(middler.names(), ["add", "times"]);
    /// ```
    #[must_use]
    pub fn names(&self) -> Vec<String> {
        self.entries.iter().map(|entry| entry.name.clone()).collect()
    }

    /// Adds a layer just outside the one called `name`.
    ///
    /// # Errors
    ///
    /// If no layer has that name.
    ///
    #[doc = example!()]
    /// middler.register(add(1)).insert_before("add", times(10))?;
    /// assert_eq!(middler.names(), ["times", "add"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn insert_before<Kind>(
        &mut self,
        name: &str,
        layer: impl MiddlerLayer<F, Kind>,
    ) -> Result<&mut Self, Error> {
        let at = self.find(name)?;
        self.entries.splice(at..at, layer.into_entries());
        Ok(self)
    }

    /// Adds a layer just inside the one called `name`.
    ///
    /// # Errors
    ///
    /// If no layer has that name.
    ///
    #[doc = example!()]
    /// middler.register(add(1)).insert_after("add", times(10))?;
    /// assert_eq!(middler.names(), ["add", "times"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn insert_after<Kind>(
        &mut self,
        name: &str,
        layer: impl MiddlerLayer<F, Kind>,
    ) -> Result<&mut Self, Error> {
        let at = self.find(name)? + 1;
        self.entries.splice(at..at, layer.into_entries());
        Ok(self)
    }

    /// Puts a layer, under its own name, in the place of the one called `name`.
    ///
    /// # Errors
    ///
    /// If no layer has that name.
    ///
    #[doc = example!()]
    /// middler.register(add(1)).replace("add", times(10))?;
    /// assert_eq!(middler.names(), ["times"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn replace<Kind>(
        &mut self,
        name: &str,
        layer: impl MiddlerLayer<F, Kind>,
    ) -> Result<&mut Self, Error> {
        let at = self.find(name)?;
        self.entries.splice(at..=at, layer.into_entries());
        Ok(self)
    }

    /// Takes out the layer called `name`.
    ///
    /// # Errors
    ///
    /// If no layer has that name.
    ///
    #[doc = example!()]
    /// middler.register(add(1)).register(times(10)).remove("add")?;
    /// assert_eq!(middler.names(), ["times"]);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn remove(&mut self, name: &str) -> Result<&mut Self, Error> {
        self.entries.remove(self.find(name)?);
        Ok(self)
    }

    /// Links the layers to `endpoint`: a [`Sub`], a [`Stack`](crate::Stack), a function or closure, or
    /// with the `tower` feature a service. Later edits do not reach the result. With no layers, the
    /// endpoint is the result.
    ///
    /// # Errors
    ///
    /// If there are more than 512 layers. No maker has run then.
    ///
    #[doc = example!()]
    /// middler.register(add(1));
    /// let (double, negate) = (middler.link(|n: i32| n * 2)?, middler.link(sub!(|n: i32| -n))?);
    /// assert_eq!((double(1), negate(1)), (4, -2));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[track_caller]
    pub fn link<Kind>(&self, endpoint: impl MiddlerEndpoint<F, Kind>) -> Result<Sub<F>, Error> {
        self.check_depth()?;
        let about = About::at_caller();
        let linker =
            Linker { about: &about, run_maker: &|next, make| make(next), share_next: &|next| next };
        Ok(self.link_checked(endpoint.into_endpoint(about.clone()), &linker))
    }

    pub(crate) fn check_depth(&self) -> Result<(), Error> {
        match self.layers() {
            ..=MOST_LAYERS => Ok(()),
            layers => Err(Error::new(
                ErrorKind::LimitExceeded,
                format!(
                    "cannot link {layers} layers: they nest on the thread's stack, so the limit is {MOST_LAYERS}"
                ),
            )),
        }
    }

    /// [`link`](Self::link), for a caller that has already called `check_depth`.
    pub(crate) fn link_checked(&self, endpoint: Sub<F>, linker: &Linker<F>) -> Sub<F> {
        let mut head: Box<dyn Head<F>> = Box::new(endpoint);
        let mut index = self.layers();
        for entry in self.entries.iter().rev() {
            index -= entry.layers;
            head = entry.code.wrap(head, index, linker);
        }
        head.into_sub(linker.about)
    }

    fn layers(&self) -> usize {
        self.entries.iter().map(|entry| entry.layers).sum()
    }

    fn find(&self, name: &str) -> Result<usize, Error> {
        self.entries.iter().position(|entry| entry.name == name).ok_or_else(|| {
            let words = |name: Ticked| format!("no layer {name} in this stack");
            Error::unknown_name(name, Arc::new(self.names()), words)
        })
    }
}

impl<F: ?Sized> Default for Middler<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: ?Sized> Clone for Middler<F> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone() }
    }
}

impl<F: ?Sized> fmt::Debug for Middler<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Middler").field("layers", &self.names()).finish()
    }
}

impl<F: ?Sized> fmt::Display for Middler<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.layers().saturating_sub(1).to_string().len();
        let mut index = 0;
        for entry in &self.entries {
            writeln!(f, "{index:width$}  {}", Escaped(&entry.name))?;
            index += entry.layers;
        }
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl<F: ?Sized> MiddlerLayer<F, ()> for Middler<F> {
    fn into_entries(self) -> Vec<MiddlerEntry<F>> {
        self.entries
    }
}
