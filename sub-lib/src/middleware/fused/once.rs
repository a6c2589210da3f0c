//! Where the item form of `middleware!` keeps its stack.

use std::any::Any;
use std::marker::PhantomData;
use std::panic::Location;
use std::sync::OnceLock;

use crate::middleware::erase::ThreadSafeStack;
use crate::turn::{Gate, GateLabel, Guarded};

/// The static in which an item links its stack at the first call. A static cannot name the stack's
/// type, so this holds an `Any`, and a call is direct again after the downcast. All instances of a
/// generic function share one static, so it is a linked list with a slot for each.
pub struct LinkOnce {
    first: OnceLock<Box<StackSlot<dyn Any + Send + Sync>>>,
}

/// One link of that list. `Stack` is a [`Keyed`], with its type erased.
struct StackSlot<Stack: ?Sized> {
    others: LinkOnce,
    stack: Stack,
}

/// The stack of one instance of the function. `Key` tells apart instances whose stacks have the
/// same type.
struct Keyed<Key, Stack> {
    stack: OnceLock<Stack>,
    /// A `OnceLock` alone would hang if the settings of two stacks called each other.
    linking: Gate<()>,
    key: PhantomData<fn() -> Key>,
}

impl LinkOnce {
    #[expect(clippy::new_without_default, reason = "it only fills statics")]
    pub const fn new() -> Self {
        Self { first: OnceLock::new() }
    }

    /// `link` is a function pointer, so that the settings cannot capture the first call's arguments.
    #[inline]
    pub fn get<Key: 'static, Stack: ThreadSafeStack + 'static>(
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
            let label = GateLabel {
                name: name.into(),
                location: Location::caller(),
                guards: Guarded::Linking,
            };
            let linking = Gate::new(label, Box::new(()));
            let stack = Keyed::<Key, Stack> { stack: OnceLock::new(), linking, key: PhantomData };
            Box::new(StackSlot { others: Self::new(), stack })
        });
        let Some(keyed) = slot.stack.downcast_ref::<Keyed<Key, Stack>>() else {
            return slot.others.find_or_link::<Key, Stack>(name, link);
        };
        if keyed.stack.get().is_none() {
            keyed.linking.run_once(|| _ = keyed.stack.get_or_init(link));
        }
        keyed.stack.get().expect("the gate closes only when the stack is linked")
    }
}
