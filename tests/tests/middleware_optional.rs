//! An `Option` of a layer is a layer.

use futures::executor::block_on;
use sub_lib::{Middler, MiddlerLayer, Next, layer, middleware, sig};

type Path = Vec<usize>;
type Walk = sig!(fn(&mut Path));

#[layer]
fn visit(path: &mut Path, next: Next) {
    path.push(next.index());
    next.call(path);
}

#[layer]
async fn visit_later(path: &mut Path, next: Next) {
    path.push(next.index());
    next.call(path).await;
}

fn walked(walk: impl FnOnce(&mut Path)) -> Path {
    let mut path = Path::with_capacity(9);
    walk(&mut path);
    path
}

#[test]
fn a_layer_that_is_off_is_skipped_and_keeps_its_position() {
    for bits in 0..8 {
        let [first, pair, inner] = [1, 2, 4].map(|bit| bits & bit != 0);
        let on = [first, pair, pair && inner, true];
        let expected: Path = (0..4).filter(|&index| on[index]).collect();

        let group = || pair.then(|| middleware!(fn(&mut Path) = visit, inner.then(visit)));
        let stack = middleware!(fn(&mut Path) = first.then_some(visit), group(), visit => |_| ());
        assert_eq!(walked(|path| stack.call(path)), expected);

        let mut middler = Middler::<Walk>::new();
        middler.register(first.then(visit)).register(group()).register(visit);
        assert_eq!(middler.to_string(), "0  visit\n1  visit+visit\n3  visit\n");
        assert_eq!(walked(|path| middler.link(|_: &mut Path| ()).unwrap()(path)), expected);

        let group =
            pair.then(|| middleware!(async fn(&mut Path) = visit_later, inner.then(visit_later)));
        let layers = middleware!(async fn(&mut Path) = first.then(visit_later), group, visit_later);
        let stack = middleware!(async fn(&mut Path) = layers.clone() => async |_| ());
        assert_eq!(walked(|path| block_on(stack.call(path))), expected);
        let mut middler = Middler::<sig!(async fn(&mut Path))>::new();
        let head = middler.register(layers).link(async |_: &mut Path| ()).unwrap();
        assert_eq!(walked(|path| block_on(head(path))), expected);
    }
}

#[test]
fn it_allocates_nothing() {
    let mut path = Path::with_capacity(9);
    block_on(async {});
    let counted = allocation_counter::measure(|| {
        let stack = middleware!(async fn(&mut Path) = Some(visit_later), false.then(visit_later) => async |_| ());
        block_on(stack.call(&mut path));
    });
    assert_eq!((counted.count_total, path), (0, vec![0]));
}

#[test]
fn a_given_name_holds_in_both_states_if_it_is_given_to_the_whole() {
    fn name_of<Kind>(layer: impl MiddlerLayer<Walk, Kind>) -> String {
        Middler::new().register(layer).names().concat()
    }
    let inside = |on: bool| name_of(on.then(|| visit().named("first")));
    assert_eq!([inside(true), inside(false)], ["first", "visit"]);
    let whole = |on: bool| name_of(middleware!(fn(&mut Path) = on.then(visit)).named("first"));
    assert_eq!([whole(true), whole(false)], ["first"; 2]);
}

#[test]
fn an_item_takes_one_and_a_closure_after_it_knows_its_types() {
    #[layer]
    fn trim<R>(text: &str, next: Next) -> R {
        next.call(text.trim())
    }
    middleware! { fn length(text: &str) -> usize = Some(trim()), false.then(trim) => |text| text.len(); }
    assert_eq!(length(" a "), 1);
}
