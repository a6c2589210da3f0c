//! Layers linked to an endpoint at compile time.

use std::fmt;
use std::marker::PhantomData;

use super::builder::Signed;
use crate::middleware::call::{
    AsyncCall, AsyncHandler, Depth, EndedList, Handler, LayerList, Seal, SyncCall, delegate, names,
};
use crate::middleware::erase::{self, Erase};
use crate::sub::{About, Origin, Sub};
use crate::support::{every_arity, shown_once};

/// Layers and their endpoint, as [`middleware!`](crate::middleware!) links them.
///
/// `call` takes the arguments of the signature. The type names every layer, so to keep a stack in a
/// field use [`into_sub`](Self::into_sub), and to return one that or `impl` [`Handler`].
///
/// ```
/// use sub_lib::{Next, layer, middleware};
///
/// #[layer]
/// fn trimmed(text: &str, next: Next) -> usize { next.call(text.trim()) }
///
/// let length = middleware!(fn(&str) -> usize = trimmed() => str::len);
/// assert_eq!(length.call(" four "), 4);
/// ```
#[must_use = "a stack does nothing until it is called"]
pub struct Stack<Call, Signature, Shape, Code> {
    code: Code,
    origin: &'static Origin,
    signed: PhantomData<Signed<Call, Signature, Shape>>,
}

/// The last step of a `middleware!` that has an endpoint. `code` is the checked list with that
/// endpoint.
#[inline(always)]
pub fn stack<Call, Signature, Shape, Code>(
    _: &Signed<Call, Signature, Shape>,
    origin: &'static Origin,
    code: Code,
) -> Stack<Call, Signature, Shape, Code> {
    Stack { code, origin, signed: PhantomData }
}

impl<Call, Signature, Shape, Code> Stack<Call, Signature, Shape, Code> {
    /// The stack as a [`Sub`] of its signature. Its settings and endpoint must be `Send`, `Sync` and
    /// `'static`.
    ///
    /// ```
    /// # use sub_lib::{Next, Sub, layer, middleware, sig};
    /// # #[layer]
    /// # fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
    /// let head: Sub<sig!(fn(i32) -> i32)> = middleware!(fn(i32) -> i32 = add(1) => |n| n).into_sub();
    /// assert_eq!(head(1), 2);
    /// ```
    #[must_use]
    pub fn into_sub<F: ?Sized>(self) -> Sub<F>
    where
        Shape: Erase<F, Code>,
    {
        erase::into_sub::<Shape, F, Code>(About::new(self.origin), self.code)
    }
}

macro_rules! calls {
    ($count:tt $([$type:ident $value:ident $lifetime:lifetime $($spare:tt)*])*) => {
        shown_once! { $count
            #[allow(clippy::too_many_arguments)]
            impl<Signature, Shape, Code> Stack<SyncCall<$count>, Signature, Shape, Code> {
                /// Runs the layers and the endpoint. It takes as many arguments as the signature has.
                #[inline(always)]
                pub fn call<$($type,)* R>(&self, $($value: $type),*) -> R
                where
                    Signature: Fn($($type),*) -> R,
                    Code: Handler<($($type,)*), R>,
                {
                    self.code.handle(($($value,)*))
                }
            }

            #[allow(clippy::too_many_arguments)]
            impl<Signature, Shape, Code> Stack<AsyncCall<$count>, Signature, Shape, Code> {
                /// Runs the layers and the endpoint, when awaited.
                #[inline(always)]
                pub fn call<$($type,)* R>(&self, $($value: $type),*) -> impl Future<Output = R> + Send
                where
                    Signature: Fn($($type),*) -> R,
                    Code: AsyncHandler<($($type,)*), R>,
                {
                    self.code.handle(($($value,)*))
                }
            }
        }
    };
}

every_arity!(calls);

delegate!([Call, Signature, Shape, Code] Stack<Call, Signature, Shape, Code> => Code, |stack| &stack.code);
delegate!([Call, Signature, Shape, Code] &Stack<Call, Signature, Shape, Code> => Code, |stack| &stack.code);

impl<Call, Signature, Shape, Code: Clone> Clone for Stack<Call, Signature, Shape, Code> {
    fn clone(&self) -> Self {
        Self { code: self.code.clone(), origin: self.origin, signed: PhantomData }
    }
}

impl<Call, Signature, Shape, List: LayerList, E> fmt::Debug
    for Stack<Call, Signature, Shape, EndedList<List, E>>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stack")
            .field("prototype", &self.origin.prototype)
            .field("layers", &names::<List>())
            .finish()
    }
}
