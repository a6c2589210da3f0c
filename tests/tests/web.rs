//! The example `web`, on a free loopback port, through a real HTTP client.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use ureq::Agent;
use ureq::http::{Request, Response};

/// Built here, since `cargo test --test web` alone would leave it stale.
static EXAMPLE: LazyLock<String> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--workspace", "--example", "web", "--message-format", "json"]);
    let output = cargo.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter::<serde_json::Value>()
        .find_map(|message| message.unwrap()["executable"].as_str().map(str::to_owned))
        .unwrap()
});

struct Server {
    process: Child,
    address: String,
    client: Agent,
}

impl Server {
    fn start() -> Self {
        let process = Command::new(&*EXAMPLE)
            .arg("0")
            .env_remove("NO_TIMING")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let client = Agent::config_builder().proxy(None).http_status_as_error(false).build().into();
        let mut server = Self { process, address: String::new(), client };
        let output = BufReader::new(server.process.stdout.take().unwrap());
        let line = output.lines().next().unwrap().unwrap();
        let port = line.strip_prefix("listening on http://127.0.0.1:").unwrap();
        server.address = format!("http://127.0.0.1:{}", port.parse::<u16>().unwrap());
        server
    }

    fn send(&self, method: &str, path: &str, token: Option<&str>) -> Response<String> {
        let mut request = Request::builder().method(method).uri(format!("{}{path}", self.address));
        if let Some(token) = token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        let response = self.client.run(request.body("").unwrap()).unwrap();
        response.map(|mut body| body.read_to_string().unwrap())
    }

    fn order(&self, what: &str) -> (u16, String) {
        let response = self.send("POST", &format!("/orders/{what}"), Some("sesame"));
        (response.status().as_u16(), response.into_body())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn the_outer_layers_see_every_answer_and_only_orders_need_the_token() {
    let server = Server::start();
    let requests = [
        ("GET", "/", None, 200),
        ("GET", "/nowhere", None, 404),
        ("POST", "/orders/tea/1", None, 401),
        ("POST", "/orders/tea/1", Some("barley"), 401),
        ("POST", "/orders/tea/5", Some("sesame"), 200),
    ];
    for ((method, path, token, status), id) in requests.into_iter().zip(1..) {
        let response = server.send(method, path, token);
        let number = |name| response.headers()[name].to_str().unwrap().parse::<u64>();
        assert_eq!((response.status().as_u16(), number("x-request-id")), (status, Ok(id)));
        assert!(number("x-elapsed-us").is_ok());
    }
}

#[test]
fn the_pipeline_stops_at_the_pipe_that_refuses() {
    let server = Server::start();
    assert_eq!(server.order("tea/0"), (422, "order at least one\n".into()));
    assert_eq!(server.order("cake/1"), (404, "no such item\n".into()));
    assert_eq!(server.order("tea/2"), (200, "2 x tea reserved\n".into()));
    assert_eq!(server.order("tea/4"), (409, "only 3 left\n".into()));
}

#[test]
fn racing_clients_get_no_more_than_the_stock() {
    let server = Server::start();
    let mut statuses = std::thread::scope(|scope| {
        [(); 8].map(|()| scope.spawn(|| server.order("tea/1").0)).map(|each| each.join().unwrap())
    });
    statuses.sort_unstable();
    assert_eq!(statuses, [200, 200, 200, 200, 200, 409, 409, 409]);
}

#[test]
fn a_bad_port_is_explained() {
    let output = Command::new(&*EXAMPLE).arg("eighty").output().unwrap();
    assert!(!output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("the port is a number"));
}
