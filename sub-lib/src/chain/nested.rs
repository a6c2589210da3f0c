//! A chain as a stage of another.

use std::borrow::Cow;

use super::chain::Chain;
use super::code::StageCode;
use super::options::Rules;
use super::stage::{ByReference, Fits, FromChain, SealedStage};
use crate::error::Error;

/// The signature under which a chain is a stage: that of a function that may fail.
type NestedCall<T> = dyn Fn(T) -> Result<T, Error> + Send + Sync;

impl<U, T: 'static, Shape> SealedStage<T, (), (FromChain, Shape)> for Chain<U>
where
    NestedCall<U>: Fits<T, (), Shape>,
{
    fn stage_name(&self) -> Cow<'static, str> {
        "chain".into()
    }

    fn into_code(self, (): (), rules: Rules<T>) -> Result<StageCode<T>, Error> {
        let code: Box<NestedCall<U>> = Box::new(move |value| self.call(value));
        Fits::fit(code, (), rules).under(rules)
    }
}

impl<U, T: 'static, Shape> SealedStage<T, (), (ByReference, FromChain, Shape)> for &Chain<U>
where
    Chain<U>: SealedStage<T, (), (FromChain, Shape)>,
{
    fn stage_name(&self) -> Cow<'static, str> {
        Chain::stage_name(self)
    }

    fn into_code(self, (): (), rules: Rules<T>) -> Result<StageCode<T>, Error> {
        self.clone().into_code((), rules)
    }
}
