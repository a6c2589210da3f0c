//! A pipeline's order and pipes, and every edit to them. It never runs a pipe, so sync and async share it.
//!
//! An edit drops the code that it displaces last: if that drop panics, the table is already whole.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::stored::StoredPipe;
use crate::error::{Error, ErrorKind, Ticked};
use crate::pipeline::pipes::PipeKind;
use crate::pipeline::results::{Gap, PipeName};

/// A boxed step, plain or async. Clones share the code.
pub trait ErasedStep: Clone {
    /// The step that fails a call which reaches a pipe without code.
    fn missing(name: PipeName) -> Self;
}

/// The order and the pipes of one pipeline. `S` is its kind of boxed step.
#[derive(Clone)]
pub(crate) struct PipeTable<S> {
    /// What a call runs: a step for each place in the order, or one that is all of them fused.
    plan: Vec<S>,
    is_fused: bool,
    /// Shared with the errors about unknown names, which suggest one of these.
    order: Arc<Vec<PipeName>>,
    /// Each name that stands in the order or has code.
    entries: HashMap<PipeName, PipeEntry<S>, foldhash::fast::RandomState>,
}

/// What the table knows of one name. A name may have code but no place, or places but no code.
#[derive(Clone)]
struct PipeEntry<S> {
    pipe: Option<StoredPipe<S>>,
    /// Where the name stands in the order, ascending.
    places: Vec<usize>,
}

/// On which side of its anchor a pipe is inserted.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Before,
    After,
}

impl<S> PipeTable<S> {
    pub(crate) fn new() -> Self {
        Self {
            plan: Vec::new(),
            is_fused: false,
            order: Arc::default(),
            entries: HashMap::default(),
        }
    }

    #[inline]
    pub(crate) fn plan(&self) -> &[S] {
        &self.plan
    }

    pub(crate) fn order(&self) -> &[PipeName] {
        &self.order
    }

    pub(crate) fn pipe(&self, name: &str) -> Option<&StoredPipe<S>> {
        self.entries.get(name)?.pipe.as_ref()
    }

    /// Each name in the order, once.
    pub(crate) fn distinct(&self) -> impl Iterator<Item = &PipeName> {
        let is_first =
            |(place, name): &(usize, &PipeName)| self.entries[*name].places.first() == Some(place);
        self.order.iter().enumerate().filter(is_first).map(|(_, name)| name)
    }

    /// The table's own copy of `name`, or a new one.
    pub(crate) fn name(&self, name: &str) -> PipeName {
        self.entries.get_key_value(name).map_or_else(|| name.into(), |(known, _)| known.clone())
    }

    /// Adds a place while a macro builds the table. [`fuse`](Self::fuse) must follow.
    pub(crate) fn push(&mut self, name: PipeName, pipe: Option<StoredPipe<S>>) {
        let place = self.order.len();
        Arc::make_mut(&mut self.order).push(name.clone());
        let entry = self.entry(name);
        entry.places.push(place);
        entry.pipe = entry.pipe.take().or(pipe);
    }

    /// Makes calls run `fused` until the first edit.
    pub(crate) fn fuse(mut self, fused: S) -> Self {
        (self.plan, self.is_fused) = (vec![fused], true);
        self
    }

    fn entry(&mut self, name: PipeName) -> &mut PipeEntry<S> {
        self.entries.entry(name).or_insert_with(|| PipeEntry { pipe: None, places: Vec::new() })
    }

    /// The first and the last place of a name in the order.
    pub(crate) fn places(&self, name: &str) -> Result<(usize, usize), Error> {
        let places = self.entries.get(name).map_or(&[][..], |entry| &entry.places);
        let ends = places.first().copied().zip(places.last().copied());
        ends.ok_or_else(|| self.unknown(name, "this pipeline's order"))
    }

    fn unknown(&self, name: &str, place: &'static str) -> Error {
        Error::unknown_name(name, self.order.clone(), move |name| {
            format!("no pipe {name} in {place}")
        })
    }

    /// Rewrites the order from `start` on, and keeps the entries' places in step.
    fn edit_order_from(&mut self, start: usize, edit: impl FnOnce(&mut Vec<PipeName>)) {
        for name in &self.order[start..] {
            self.entries.get_mut(name).and_then(|entry| entry.places.pop());
        }
        edit(Arc::make_mut(&mut self.order));
        for place in start..self.order.len() {
            self.entry(self.order[place].clone()).places.push(place);
        }
    }

    /// The pipes that have code but no place.
    fn spare(&self) -> Vec<&PipeName> {
        let spare = self.entries.iter().filter(|(_, entry)| entry.places.is_empty());
        let mut names: Vec<&PipeName> = spare.map(|(name, _)| name).collect();
        names.sort_unstable_by_key(|&name| &**name);
        names
    }

    pub(crate) fn debug_as(&self, type_name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missing: Vec<_> = self.distinct().filter(|name| self.pipe(name).is_none()).collect();
        f.debug_struct(type_name)
            .field("order", &self.order)
            .field("missing", &missing)
            .field("not_in_order", &self.spare())
            .finish()
    }
}

impl<S: ErasedStep> PipeTable<S> {
    pub(crate) fn gaps(&self) -> Vec<Gap> {
        let gaps_of = |name: &PipeName| match self.pipe(name).map(|pipe| &pipe.kind) {
            Some(PipeKind::Pipeline(gaps)) => {
                gaps.iter().map(|gap| gap.clone().within(name)).collect()
            }
            Some(_) => Vec::new(),
            None => vec![Gap::missing(name, None)],
        };
        self.distinct().flat_map(gaps_of).collect()
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        Error::gather(self.gaps().into_iter().map(Gap::with_causes))
    }

    /// A table of just the pipe `name`.
    pub(crate) fn only(&self, name: &str) -> Option<Self> {
        let (mut table, pipe) = (Self::new(), self.pipe(name)?);
        table.push(self.name(name), Some(pipe.clone()));
        Some(table.fuse(pipe.step.clone()))
    }

    pub(crate) fn set_order(&mut self, order: Vec<PipeName>) {
        self.edit_order_from(0, |old| *old = order);
        self.entries.retain(|_, entry| entry.pipe.is_some() || !entry.places.is_empty());
        self.replan();
    }

    /// Returns the pipe that was there.
    pub(crate) fn set_pipe(
        &mut self,
        name: PipeName,
        pipe: StoredPipe<S>,
    ) -> Option<StoredPipe<S>> {
        self.unfuse();
        for &place in self.entries.get(&name).map_or(&[][..], |entry| &entry.places) {
            self.plan[place] = pipe.step.clone();
        }
        self.entry(name).pipe.replace(pipe)
    }

    pub(crate) fn insert(
        &mut self,
        side: Side,
        anchor: &str,
        name: PipeName,
        pipe: StoredPipe<S>,
    ) -> Result<(), Error> {
        let (first, last) = self.places(anchor)?;
        let place = match side {
            Side::Before => first,
            Side::After => last + 1,
        };
        if self.entries.contains_key(&name) {
            let advice = "swap its code with `replace`, or repeat it with `set_order`";
            let message = format!("this pipeline already has a pipe {}; {advice}", Ticked(&name));
            return Err(Error::new(ErrorKind::NameTaken, message).with_name(&name));
        }
        self.unfuse();
        self.plan.insert(place, pipe.step.clone());
        self.entry(name.clone()).pipe = Some(pipe);
        self.edit_order_from(place, |order| order.insert(place, name));
        Ok(())
    }

    pub(crate) fn remove(&mut self, name: &str) -> Result<(), Error> {
        let entry = self.entries.get(name).ok_or_else(|| self.unknown(name, "this pipeline"))?;
        let start = entry.places.first().copied().unwrap_or(self.order.len());
        self.unfuse();
        let mut names = self.order[start..].iter();
        self.plan
            .extract_if(start.., |_| names.next().is_some_and(|other| other == name))
            .for_each(drop);
        self.edit_order_from(start, |order| {
            order.extract_if(start.., |other| *other == name).for_each(drop)
        });
        self.entries.remove(name);
        Ok(())
    }

    fn unfuse(&mut self) {
        if self.is_fused {
            self.replan();
        }
    }

    fn replan(&mut self) {
        let step = |name: &PipeName| {
            self.pipe(name).map_or_else(|| S::missing(name.clone()), |pipe| pipe.step.clone())
        };
        self.plan = self.order.iter().map(step).collect();
        self.is_fused = false;
    }
}

impl<S> fmt::Display for PipeTable<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.order.is_empty() {
            f.write_str("(empty)")?;
        }
        for (place, name) in self.order.iter().enumerate() {
            let arrow = if place == 0 { "" } else { " -> " };
            let state = if self.pipe(name).is_some() { "" } else { " (missing)" };
            write!(f, "{arrow}{name}{state}")?;
        }
        for (index, name) in self.spare().into_iter().enumerate() {
            let lead = if index == 0 { "; not in the order: " } else { ", " };
            write!(f, "{lead}{name}")?;
        }
        Ok(())
    }
}
