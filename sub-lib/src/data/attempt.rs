//! What holds for a whole tree while it is decoded, and what follows if the type refuses it.
//!
//! Some nodes can be offered to a type in two ways, and serde cannot ask which of them it takes.
//! With `arbitrary_precision`, JSON's reader offers `0.12345678901234567890123` as a map that holds
//! the digits. A decimal type needs that, while an `f64` in an untagged enum refuses it. So the first
//! attempt does as the format's reader does. If it fails and there was such a choice, a second attempt
//! offers the plain form: here the float. The other choices are TOML's `5`, which its reader offers
//! as signed; a JSON string, which its reader offers as bytes to a type that asks for bytes; and whether
//! a binary format holds a type's compact form.
//!
//! Lenient attempts come only after these, so what passes strictly keeps its value. Any attempt that fails may
//! teach a [`Lesson`] for the next. Each lesson is about a type or one of its fields, and not about a node, so the number of
//! attempts does not grow with the data.

use std::cell::{Cell, RefCell};

use super::error::DecodeError;
use super::format::Format;
use super::keeper::Keeper;
use super::node::DataNode;

/// Says whether a value may borrow from the tree: `Some` if it may, and `|_| None` if the value
/// must outlive the tree.
pub(super) type Lender<'tree, 'de> = fn(&'tree DataNode<'tree>) -> Option<&'de DataNode<'de>>;

pub(super) type FieldNames = &'static [&'static str];

/// What holds for all the arguments of one call.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading<'tree, 'names> {
    pub(super) format: Format,
    pub(super) ignores_unknown: bool,
    /// Present if the call is lenient. It keeps what is read from JSON text.
    pub(super) texts: Option<&'tree Keeper>,
    /// An empty name is that of a parameter which cannot be given by name.
    pub(super) names: &'names [&'static str],
}

/// The name of a type that has fields, and the index of one. It is empty for any other place.
pub(super) type Place = Option<(&'static str, usize)>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lesson {
    /// The type of this name refuses JSON text, so it is offered what the text holds. serde gives all the
    /// wrappers of `deserialize_with` in one struct the same name, so the field is named too.
    ReadText(&'static str, Place),
    /// This field of the type of this name refuses null, so that is left out. Variants share the type's
    /// name, and differ in their fields.
    OmitNull(&'static str, FieldNames, &'static str),
    /// The same for the argument at this index, which fills a field of a flattened struct.
    OmitNullAt(usize),
    /// A flattened struct or tuple needs the argument at this index, which was left out. It may be an `Option`.
    OfferNone(usize),
    /// The `Option` of this name refuses a form's empty field, so that is `None`.
    EmptyIsNone(&'static str),
    /// The type of this name wants a list, but a form has one value. So it is offered a list of one.
    ListOfOne(&'static str),
    /// The variant whose name is at this index wants all further arguments where it was given the next, or the reverse.
    WrongGuess(usize),
}

/// What a type gives away about itself while it is decoded.
#[derive(Default)]
pub(super) struct Revealed {
    /// The keys that it has, if it is flattened and knows them.
    pub(super) keys: Cell<Option<FieldNames>>,
    /// It has asked for text or bytes and then refused them, so it can only want to borrow them.
    pub(super) wants_loan: Cell<bool>,
}

pub(super) struct DecodeAttempt<'a, 'tree, 'de> {
    pub(super) reading: &'a Reading<'tree, 'a>,
    pub(super) lend: Lender<'tree, 'de>,
    pub(super) is_lenient: bool,
    pub(super) revealed: &'a Revealed,
    is_first: bool,
    had_choice: Cell<bool>,
    /// `None` until an attempt fails.
    hindsight: RefCell<Option<Box<Hindsight>>>,
}

#[derive(Default)]
struct Hindsight {
    lessons: Vec<Lesson>,
    has_new_lesson: bool,
    /// The error of the first choice, since the second would blame a compact form that is not at fault.
    first_error: Option<DecodeError>,
}

impl<'a, 'tree, 'de> DecodeAttempt<'a, 'tree, 'de> {
    #[inline]
    pub(super) fn new(
        reading: &'a Reading<'tree, 'a>,
        lend: Lender<'tree, 'de>,
        revealed: &'a Revealed,
    ) -> Self {
        Self {
            reading,
            lend,
            is_lenient: false,
            revealed,
            is_first: true,
            had_choice: Cell::new(false),
            hindsight: RefCell::new(None),
        }
    }

    /// Chooses between two ways to offer a node, and notes that a second attempt is worthwhile.
    pub(super) fn takes_first_choice(&self) -> bool {
        self.had_choice.set(true);
        self.is_first
    }

    pub(super) fn knows(&self, lesson: Lesson) -> bool {
        self.hindsight.borrow().as_ref().is_some_and(|known| known.lessons.contains(&lesson))
    }

    #[cold]
    pub(super) fn learn(&self, lesson: Lesson) {
        if !self.knows(lesson) {
            let mut hindsight = self.hindsight.borrow_mut();
            let hindsight = hindsight.get_or_insert_default();
            hindsight.lessons.push(lesson);
            hindsight.has_new_lesson = true;
        }
    }

    /// Becomes the next attempt, or gives the error to report if none is worthwhile.
    #[cold]
    pub(super) fn after(&mut self, error: DecodeError) -> Result<(), DecodeError> {
        let hindsight = self.hindsight.get_mut().get_or_insert_default();
        let first_error = hindsight.first_error.take();
        if std::mem::take(&mut hindsight.has_new_lesson) {
            self.is_first = true;
        } else if self.is_first && self.had_choice.get() {
            self.is_first = false;
            hindsight.first_error = (self.reading.format == Format::Binary).then_some(error);
        } else if !self.is_lenient && self.reading.texts.is_some() {
            (self.is_lenient, self.is_first) = (true, true);
        } else {
            return Err(first_error.unwrap_or(error));
        }
        Ok(())
    }
}
