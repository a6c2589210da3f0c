//! Gives each parameter its argument, by name or by position. Chain specs and `invoke` share this.

use std::cell::Cell;

use super::attempt::Reading;
use super::fault::{ArgumentFault, surplus, unexpected};
use super::format::Format;
use super::keeper::Keeper;
use super::lenient::{json_text, parsed};
use super::node::{DataNode, MapEntry};
use super::read::ReadLimits;
use crate::error::Ticked;
use crate::support::MOST_PARAMETERS;

/// The arguments of one call, before their types are known: a list, a map or null.
#[derive(Clone, Debug, Default)]
pub(crate) struct ArgumentData<'a> {
    pub(crate) node: DataNode<'a>,
    pub(crate) format: Format,
    pub(crate) ignores_unknown: bool,
    #[cfg(feature = "invoke")]
    pub(crate) is_lenient: bool,
}

/// The same data is equal, whatever format it came from, and however it is to be read.
impl PartialEq for ArgumentData<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node
    }
}

/// Which parameter, if any, takes the arguments that the others leave.
#[derive(Clone, Copy, PartialEq)]
pub enum Gathering {
    Nothing,
    /// The index of the `#[arg(flatten)]`. Its name is empty, so that no key is taken for it.
    Flatten(usize),
    /// The index of the `#[arg(rest)]`.
    Rest(usize),
}

/// What a flattened parameter gets if the others leave nothing.
static NO_ENTRIES: DataNode<'static> = DataNode::Map(Vec::new());

/// The argument of each parameter, if it was given.
pub(crate) struct Assigned<'tree, 'names> {
    pub(super) given: [Option<&'tree DataNode<'tree>>; MOST_PARAMETERS],
    pub(super) reading: Reading<'tree, 'names>,
    /// The parameter that is given the node of all the arguments.
    pub(super) gatherer: Option<usize>,
    pub(super) is_by_position: bool,
    /// The flattened type has shown which keys it takes.
    pub(super) is_closed: Cell<bool>,
}

impl<'tree, 'names> Assigned<'tree, 'names> {
    /// Parameters of these names, none of which has an argument yet. With `texts`, the call is lenient.
    #[inline]
    pub(crate) fn nothing(names: &'names [&'static str], texts: Option<&'tree Keeper>) -> Self {
        let reading = Reading { names, texts, ..Reading::default() };
        let (given, is_closed) = ([None; MOST_PARAMETERS], Cell::new(false));
        Self { given, reading, gatherer: None, is_by_position: false, is_closed }
    }

    /// Assigns the arguments, and adds to `faults` each that fits no parameter. It reads every entry once.
    #[inline]
    pub(crate) fn take(
        &mut self,
        data: &'tree ArgumentData<'tree>,
        gathering: Gathering,
        faults: &mut Vec<ArgumentFault>,
    ) {
        (self.reading.format, self.reading.ignores_unknown) = (data.format, data.ignores_unknown);
        if let (DataNode::Map(entries), Gathering::Nothing) = (&data.node, gathering) {
            let in_order = self.take_in_order(entries);
            if in_order < entries.len() {
                self.take_by_name(&entries[in_order..], faults);
            }
        } else {
            self.take_any(data.node.innermost(), gathering, faults);
        }
    }

    fn take_any(
        &mut self,
        all: &'tree DataNode<'tree>,
        gathering: Gathering,
        faults: &mut Vec<ArgumentFault>,
    ) {
        if let Gathering::Flatten(at) = gathering {
            (self.gatherer, self.given[at]) = (Some(at), Some(&NO_ENTRIES));
        }
        let shapeless = match (all, self.reading.texts.zip(json_text(all))) {
            (DataNode::Null | DataNode::NamelessUnit, _) => return,
            // A reader stops before there are so many, but words have no reader.
            (DataNode::List(items), _)
                if self.reading.format == Format::Query
                    && items.len() > ReadLimits::OF_CALL.outer_entries =>
            {
                format!("there are more than {} arguments", ReadLimits::OF_CALL.outer_entries)
            }
            (DataNode::List(items), _) => return self.take_list(all, items, gathering, faults),
            (DataNode::Map(entries) | DataNode::NamelessStruct(entries), _) => {
                if let Some(at) = self.gatherer {
                    self.given[at] = Some(all);
                }
                return self.take_by_name(entries, faults);
            }
            (_, Some((keeper, text))) => match parsed(text, ReadLimits::OF_CALL, keeper) {
                Ok(all) => return self.take_any(all, gathering, faults),
                Err(reason) => reason.clone(),
            },
            (DataNode::Text(text), _) if self.reading.texts.is_some() && text.trim().is_empty() => {
                return;
            }
            (other, _) => unexpected("a map or a list of arguments", other),
        };
        faults.push(ArgumentFault::Shapeless(shapeless));
    }

    fn take_list(
        &mut self,
        all: &'tree DataNode<'tree>,
        items: &'tree [DataNode<'tree>],
        gathering: Gathering,
        faults: &mut Vec<ArgumentFault>,
    ) {
        self.is_by_position = true;
        let (most, found) = (self.reading.names.len(), items.len());
        let gatherer = match gathering {
            Gathering::Nothing => None,
            Gathering::Flatten(at) | Gathering::Rest(at) => Some(at),
        };
        for (index, item) in (0..most).filter(|&index| Some(index) != gatherer).zip(items) {
            self.given[index] = Some(item);
        }
        match gatherer {
            Some(at) if found >= most || gathering == Gathering::Flatten(at) => {
                (self.gatherer, self.given[at]) = (Some(at), Some(all))
            }
            None if found > most && !self.reading.ignores_unknown => {
                faults.push(ArgumentFault::Other(surplus(most, found)));
            }
            _ => {}
        }
    }

    /// Most callers write the arguments in the parameters' order. This takes and counts those that start so.
    #[inline]
    fn take_in_order(&mut self, entries: &'tree [MapEntry<'tree>]) -> usize {
        let (mut count, names) = (0, self.reading.names);
        for ((given, name), (key, value)) in self.given.iter_mut().zip(names).zip(entries) {
            if !matches!(key, DataNode::Text(key) if key == name && !name.is_empty()) {
                break;
            }
            (*given, count) = (Some(value), count + 1);
        }
        count
    }

    fn take_by_name(&mut self, entries: &'tree [MapEntry<'tree>], faults: &mut Vec<ArgumentFault>) {
        let (mut has_unknown, mut is_repeated) = (false, [false; MOST_PARAMETERS]);
        for (key, value) in entries {
            match self.position_of(key) {
                None => has_unknown = true,
                Some(at) if self.given[at].is_none() => self.given[at] = Some(value),
                Some(at) if !is_repeated[at] => {
                    is_repeated[at] = true;
                    let name = Ticked(self.reading.names[at]);
                    faults.push(ArgumentFault::Other(format!("argument {name} is given twice")));
                }
                Some(_) => {}
            }
        }
        // Which keys a flattened type knows shows only when it is decoded.
        if has_unknown && self.gatherer.is_none() {
            self.report_unknown(entries, &[], faults);
        }
    }

    /// Puts before `faults` the keys that name neither a parameter nor one of the flattened type's `keys`.
    pub(super) fn report_unknown(
        &self,
        entries: &[MapEntry<'_>],
        keys: &[&'static str],
        faults: &mut Vec<ArgumentFault>,
    ) {
        let is_unknown =
            |key: &&DataNode<'_>| self.position_of(key).is_none() && key.name_among(keys).is_none();
        let mut unknown = entries.iter().map(|(key, _)| key).filter(is_unknown).peekable();
        if !self.reading.ignores_unknown && unknown.peek().is_some() {
            let mut known = self.reading.names.to_vec();
            if let Some(at) = self.gatherer {
                known.splice(at..=at, keys.iter().copied());
            }
            faults.splice(..0, ArgumentFault::unknown(&mut unknown, &known));
        }
    }

    /// A binary format may write a name as its position.
    #[inline]
    fn position_of(&self, key: &DataNode<'_>) -> Option<usize> {
        let names = self.reading.names;
        match (key, self.reading.format) {
            (&DataNode::Unsigned(index), Format::Binary) if self.gatherer.is_none() => {
                usize::try_from(index).ok().filter(|&index| index < names.len())
            }
            _ => key.name_among(names),
        }
    }
}
