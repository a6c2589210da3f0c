//! Where the item form of `middleware!` keeps its stack.

use std::marker::PhantomData;
use std::panic::Location;
use std::sync::OnceLock;

use crate::middleware::erase::ThreadSafeStack;
use crate::support::ByType;
use crate::turn::{Gate, GateLabel, Guarded};

/// The static in which an item links its stack at the first call. A static cannot name the stack's
/// type, so this finds the stack by that type, and the call is then direct again. All instances of a
/// generic function share one static, and each has a stack of its own in it.
pub struct LinkOnce(ByType<1>);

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
        Self(ByType::new())
    }

    /// `link` is a function pointer, so that the settings cannot capture the first call's arguments.
    #[inline]
    pub fn get<Key: 'static, Stack: ThreadSafeStack + 'static>(
        &self,
        name: &str,
        _: Key,
        link: fn() -> Stack,
    ) -> &Stack {
        match self.0.get_first::<Keyed<Key, Stack>>().and_then(|keyed| keyed.stack.get()) {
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
        let keyed = self.0.get_or_init(|| {
            let label = GateLabel {
                name: name.into(),
                location: Location::caller(),
                guards: Guarded::Linking,
            };
            let linking = Gate::new(label, Box::new(()));
            Keyed::<Key, Stack> { stack: OnceLock::new(), linking, key: PhantomData }
        });
        if keyed.stack.get().is_none() {
            keyed.linking.run_once(|| _ = keyed.stack.get_or_init(link));
        }
        keyed.stack.get().expect("the gate closes only when the stack is linked")
    }
}
