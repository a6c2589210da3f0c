//! Where the item form of `middleware!` keeps its stack.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::marker::PhantomData;
use std::sync::OnceLock;

/// A static cannot name a stack's type, so it holds an `Any`; calls are still direct. One static
/// serves all instances of a generic function, so there is a slot for each.
#[derive(Debug)]
pub struct LinkOnce {
    first: OnceLock<Box<Slot<dyn Any + Send + Sync>>>,
}

#[derive(Debug)]
struct Slot<Stack: ?Sized> {
    others: LinkOnce,
    stack: Stack,
}

struct Keyed<Key, Stack> {
    stack: OnceLock<Stack>,
    key: PhantomData<fn() -> Key>,
}

thread_local! {
    static LINKING: RefCell<Vec<TypeId>> = const { RefCell::new(Vec::new()) };
}

impl LinkOnce {
    #[expect(clippy::new_without_default, reason = "it only fills statics")]
    pub const fn new() -> Self {
        Self { first: OnceLock::new() }
    }

    /// `link` is a function pointer, so that the settings cannot capture the first call's arguments.
    #[inline]
    pub fn get<Key: 'static, Stack: Send + Sync + 'static>(
        &self,
        name: &str,
        _: Key,
        link: fn() -> Stack,
    ) -> &Stack {
        let first =
            self.first.get().and_then(|slot| slot.stack.downcast_ref::<Keyed<Key, Stack>>());
        match first.and_then(|keyed| keyed.stack.get()) {
            Some(stack) => stack,
            None => self.find_or_link::<Key, Stack>(name, link),
        }
    }

    #[cold]
    fn find_or_link<Key: 'static, Stack: Send + Sync + 'static>(
        &self,
        name: &str,
        link: fn() -> Stack,
    ) -> &Stack {
        let slot = self.first.get_or_init(|| {
            let stack = Keyed::<Key, Stack> { stack: OnceLock::new(), key: PhantomData };
            Box::new(Slot { others: Self::new(), stack })
        });
        let Some(keyed) = slot.stack.downcast_ref::<Keyed<Key, Stack>>() else {
            return slot.others.find_or_link::<Key, Stack>(name, link);
        };
        keyed.stack.get().unwrap_or_else(|| {
            let _linking = Linking::start(name, TypeId::of::<Keyed<Key, Stack>>());
            keyed.stack.get_or_init(link)
        })
    }
}

/// Turns a stack that calls itself while it is linked into a panic; the `OnceLock` would hang.
struct Linking;

impl Linking {
    fn start(name: &str, stack: TypeId) -> Self {
        let is_cycle = LINKING.try_with(|linking| linking.borrow().contains(&stack));
        assert!(
            is_cycle != Ok(true),
            "`{name}` is called by its own settings, before it is linked"
        );
        let _ = LINKING.try_with(|linking| linking.borrow_mut().push(stack));
        Self
    }
}

impl Drop for Linking {
    fn drop(&mut self) {
        let _ = LINKING.try_with(|linking| linking.borrow_mut().pop());
    }
}
