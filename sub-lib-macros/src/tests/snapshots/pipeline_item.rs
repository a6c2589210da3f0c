// pipeline! { fn checkout(order: &mut Order) -> Outcome = validate, price: |order| order.total = 3; }

fn checkout(order: &mut Order) -> Outcome {
    let __item = ::sub_lib::__private::pipeline::declared::<
        ::sub_lib::on_success::Value,
        Outcome,
        _,
        _,
        _,
    >()
        .item();
    {
        let __returned = ::sub_lib::__private::pipeline::run(
            "validate",
            || validate(&mut *order),
        );
        if let ::core::ops::ControlFlow::Break(__result) = __item
            .after("validate", __returned)
        {
            return __result;
        }
    }
    {
        let __returned = ::sub_lib::__private::pipeline::run(
            "price",
            || ::sub_lib::__private::pipeline::body(|| {
                let __lent0 = &mut *order;
                let order = __lent0;
                order.total = 3;
            }),
        );
        if let ::core::ops::ControlFlow::Break(__result) = __item
            .after("price", __returned)
        {
            return __result;
        }
    }
    __item.finish()
}
