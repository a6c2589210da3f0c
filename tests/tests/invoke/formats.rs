//! What the readers of queries, of binary formats and of wrapped JSON take.

use std::net::IpAddr;

use serde::Deserialize;
use serde_json::json;
use sub_lib::{Args, install, package};

use super::call_with;

package!(Formats);

#[install(into = Formats, invoke)]
fn float(n: f64) -> String {
    format!("{n:?}")
}

#[install(into = Formats, invoke)]
fn form(agree: bool, age: Option<u8>, name: Option<String>, tags: Vec<u8>) -> String {
    format!("{agree} {age:?} {name:?} {tags:?}")
}

#[install(into = Formats, invoke)]
fn address(ip: IpAddr, port: u16) -> String {
    format!("{ip} {port}")
}

#[test]
fn a_querys_float_is_what_its_reader_makes_of_it() {
    for n in [".5", "-.5", "05", "007.50", "1.", "%2B1.5", "1e3", "inf", "NaN", "", "x", "1,5", "."]
    {
        let query = format!("n={n}");
        let own = serde_urlencoded::from_str::<Vec<(String, f64)>>(&query).ok();
        let found = call_with(&Formats, "float", (), &serde_urlencoded::from_str(&query).unwrap());
        assert_eq!(found.ok(), own.map(|own| json!(format!("{:?}", own[0].1))), "{query}");
    }
}

#[test]
fn a_form_has_checkboxes_empty_fields_and_lists_of_one() {
    let call = |text| call_with(&Formats, "form", (), &serde_html_form::from_str(text).unwrap());
    assert_eq!(call("agree=on&age=&name=&tags=1").unwrap(), r#"true None Some("") [1]"#);
    assert_eq!(call("agree=false&age=7&tags=1&tags=2").unwrap(), "false Some(7) None [1, 2]");
    assert_eq!(call("agree=yes&age=x&tags=x").unwrap_err().errors().len(), 3);
}

#[test]
fn a_binary_format_may_give_a_name_as_bytes_or_as_a_position() {
    use ciborium::Value;
    let ip = Value::serialized(&IpAddr::from([192, 0, 2, 1])).unwrap();
    let given = Value::Map(vec![(1.into(), 80.into()), (Value::Bytes(b"ip".into()), ip)]);
    let bytes = rmp_serde::to_vec(&given).unwrap();
    let args: Args = rmp_serde::from_slice(&bytes).unwrap();
    assert_eq!(call_with(&Formats, "address", (), &args).unwrap(), "192.0.2.1 80");
}

#[test]
fn an_object_never_fills_a_number() {
    #[derive(Deserialize)]
    struct Job {
        #[serde(deserialize_with = "Args::deserialize_owned")]
        args: Args<'static>,
    }
    #[derive(Deserialize)]
    struct Buffered {
        #[serde(flatten)]
        job: Job,
    }

    for digits in ["12", "1.5", r"\u00312", r"1.\u0035"] {
        let text = format!(r#"{{"args": [{{"$serde_json::private::Number": "{digits}"}}]}}"#);
        let value: serde_json::Value = serde_json::from_str(&text).unwrap();
        let mut jobs = vec![
            serde_json::from_str(&text).unwrap(),
            serde_json::from_reader(text.as_bytes()).unwrap(),
            axum::Json::<Job>::from_bytes(text.as_bytes()).unwrap().0,
            Job::deserialize(&value).unwrap(),
            Buffered::deserialize(&value).unwrap().job,
            Job::deserialize(value).unwrap(),
        ];
        // In serde's buffer, a fraction with an escape looks just as serde_json's own numbers do.
        if digits != r"1.\u0035" {
            jobs.push(serde_json::from_str::<Buffered>(&text).unwrap().job);
        }
        for (way, job) in jobs.iter().enumerate() {
            assert!(call_with(&Formats, "float", (), &job.args).is_err(), "{digits}, way {way}");
        }
    }
}
