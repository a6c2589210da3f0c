//! MessagePack and CBOR. A document is its bytes in hexadecimal.

use std::net::{IpAddr, SocketAddr};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::compare::*;
use crate::model::*;

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

/// A spec also takes the spellings of JSON and of the other binary format, but no surplus items.
fn differs_as_stated(found: &Difference<'_>) -> bool {
    found.own.is_err() || found.is_refusal("elements in sequence")
}

struct MessagePack;

impl FileFormat for MessagePack {
    fn document(argument: &str) -> String {
        format!("82a3{}a4{}a4{}91{argument}", hex(b"sub"), hex(b"take"), hex(b"args"))
    }

    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
        rmp_serde::from_slice(&bytes(document)).map_err(|error| error.to_string())
    }

    fn write<T: Serialize>(value: &T) -> Result<String, String> {
        rmp_serde::to_vec_named(value).map(|bytes| hex(&bytes)).map_err(|error| error.to_string())
    }

    fn may_differ(found: &Difference<'_>) -> bool {
        // Its own reader makes a huge `u128` of a negative number.
        differs_as_stated(found) || found.parameter.contains("u128") && found.is_refusal("`-")
    }
}

struct Cbor;

impl FileFormat for Cbor {
    fn document(argument: &str) -> String {
        format!("a263{}64{}64{}81{argument}", hex(b"sub"), hex(b"take"), hex(b"args"))
    }

    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String> {
        ciborium::from_reader(&*bytes(document)).map_err(|error| error.to_string())
    }

    fn write<T: Serialize>(value: &T) -> Result<String, String> {
        let mut bytes = Vec::new();
        ciborium::into_writer(value, &mut bytes).map_err(|error| error.to_string())?;
        Ok(hex(&bytes))
    }

    fn may_differ(found: &Difference<'_>) -> bool {
        // Its own reader passes over the tag of a big integer, and gives its bytes.
        differs_as_stated(found) || found.is_refusal("18446744073709551616")
    }
}

#[test]
fn message_pack_is_read_as_its_own_reader_reads_it() {
    compare_texts::<MessagePack>(
        "c0 | c3 | 00 | 01 | ff | ccff | cb3ff8000000000000 | ca3fc00000 | a0 | a141 | a34e6577
        c400 | c40141 | c4020102 | c410ffffffffffffffffffffffffffffffff | 90 | 9101 | 920102 | 9201a161
        80 | 8100c0 | 8101cb3ff8000000000000 | 8102920102 | 81039101 | 81a16101 | 81c4016101 | 81c301",
    );
    compare_random_data::<MessagePack>();
    compare_random_values::<MessagePack>();
}

#[test]
fn cbor_is_read_as_its_own_reader_reads_it() {
    compare_texts::<Cbor>(
        "f6 | f7 | f5 | 00 | 20 | 18ff | f93e00 | 3bffffffffffffffff | c249010000000000000000 | 60 | 6141
        40 | 4141 | 420102 | 80 | 8101 | 820102 | 9f0102ff | a0 | a1616101 | a1416101 | a1634e6577f93e00",
    );
    compare_random_data::<Cbor>();
    compare_random_values::<Cbor>();
}

#[test]
fn compact_forms_arrive_as_they_were_sent() {
    type Compact = (IpAddr, SocketAddr, u128, i128, Unit, Shape, Fields);
    let (ip, peer) = ("2001:db8::1".parse().unwrap(), "192.0.2.2:80".parse().unwrap());
    let fields = Fields { a: Some(1), b: None };
    let sent: Compact = (ip, peer, u128::MAX, i128::MIN, Unit, Shape::Struct { a: 1 }, fields);
    let packed = hex(&rmp_serde::to_vec(&sent).unwrap());
    assert_eq!(argument!(MessagePack, Compact, &packed).as_ref(), Ok(&sent));
    assert_eq!(argument!(Cbor, Compact, &Cbor::write(&sent).unwrap()), Ok(sent));
    assert_eq!(argument!(MessagePack, Vec<u8>, "c4020102"), Ok(vec![1, 2]));
    assert_eq!(argument!(Cbor, [u8; 2], "420102"), Ok([1, 2]));
}

#[test]
fn an_address_may_also_be_text_and_is_not_blamed_for_its_neighbour() {
    let ip = IpAddr::from([192, 0, 2, 1]);
    assert_eq!(argument!(Cbor, IpAddr, &Cbor::write(&"192.0.2.1").unwrap()), Ok(ip));
    assert_refused(argument!(Cbor, (IpAddr, u8), &Cbor::write(&(ip, 300)).unwrap()), "expected u8");
}

#[test]
fn a_cbor_tag_is_refused_when_it_is_read() {
    assert_refused(Cbor::read::<sub_lib::StageSpec>(&Cbor::document("c101")), "invalid type: enum");
}
