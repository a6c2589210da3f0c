// pipeline! { <Order, Receipt, Refused> validate, price: |order| order.total = 3, audit: _ }

fn expansion() {
    {
        let mut __pipes = ::sub_lib::__private::pipeline::builder::<
            Order,
            Receipt,
            Refused,
        >();
        let __pipe0 = validate;
        let __pipe0 = __pipes.pipe("validate", __pipe0);
        let __pipe1 = __pipes.closure(move |order| order.total = 3);
        let __pipe1 = __pipes.pipe("price", __pipe1);
        let __pipe2 = __pipes.missing("audit");
        {
            use ::sub_lib::__private::pipeline::Then;
            __pipes
                .finish::<
                    ::sub_lib::on_success::Value,
                >(Then(__pipe0, Then(__pipe1, __pipe2)))
        }
    }
}
