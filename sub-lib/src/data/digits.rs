//! A JSON number as it was written.

/// With `arbitrary_precision`, serde_json gives the text of every number but a 64-bit integer.
#[derive(Clone, Debug)]
pub(crate) struct Digits(String);

impl Digits {
    /// `text` has passed [`is_json_number`].
    pub(super) fn new(text: String) -> Self {
        Self(text)
    }

    pub(super) fn text(&self) -> &str {
        &self.0
    }

    /// To serde_json `-0` is a float, since no integer keeps the sign.
    pub(super) fn is_integer(&self) -> bool {
        self.0 != "-0" && !self.0.contains(['.', 'e', 'E'])
    }

    /// The nearest float, which is infinite if the number is too large.
    pub(super) fn rounded(&self) -> f64 {
        self.0.parse().unwrap_or(f64::NAN)
    }

    /// Whether the nearest float keeps every digit.
    pub(super) fn fits_a_float(&self) -> bool {
        let float = self.rounded();
        float.is_finite() && significant(&self.0).eq(significant(&format!("{float:e}")))
    }
}

/// The digits `1`, `0` and `5` of `-0.01050e7`.
fn significant(number: &str) -> impl Iterator<Item = char> {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.trim_matches(['-', '0', '.']).chars().filter(char::is_ascii_digit)
}

/// Rust parses more than JSON allows: `+1`, `01`, `1.`, `.5` and `inf`.
pub(super) fn is_json_number(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    [whole, fraction, exponent].into_iter().all(is_digits)
        && (whole == "0" || !whole.starts_with('0'))
}
