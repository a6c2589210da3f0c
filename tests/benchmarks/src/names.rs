//! Names such as real programs have, of 2 to 23 bytes.

/// Calls the macro `$with` with the 128 names.
macro_rules! with_names {
    ($with:ident) => {
        $with! {
            "add" "ls" "cd" "get" "set" "put" "open" "close" "read" "write" "seek" "flush"
            "rename" "remove" "copy" "move" "status" "commit" "push" "pull" "fetch" "merge"
            "rebase" "checkout" "branch" "tag" "log" "diff" "blame" "stash" "reset" "clean" "init"
            "clone" "help" "version" "login" "logout" "whoami" "ping" "echo" "sleep" "exit"
            "list_users" "create_user" "delete_user" "update_user" "find_user" "reset_password"
            "change_email" "verify_email" "list_orders" "create_order" "cancel_order"
            "refund_order" "ship_order" "track_parcel" "add_to_cart" "empty_cart" "apply_coupon"
            "search" "suggest" "reindex" "upload" "download" "thumbnail" "resize" "crop" "rotate"
            "convert" "compress" "extract" "encrypt" "decrypt" "sign" "verify" "export_csv"
            "import_csv" "export_pdf" "send_mail" "send_sms" "subscribe" "unsubscribe" "publish"
            "archive" "restore" "backup" "migrate" "rollback" "health" "metrics" "shutdown"
            "reload" "config.get" "config.set" "config.list" "cache.clear" "cache.stats"
            "queue.push" "queue.pop" "queue.length" "job.start" "job.stop" "job.retry"
            "textDocument/hover" "textDocument/completion" "textDocument/definition"
            "workspace/symbol" "initialize" "tools/list" "tools/call" "resources/read"
            "notifications/cancelled" "upper" "lower" "trim" "truncate" "replace" "split" "join"
            "reverse" "capitalize" "slugify" "escape_html" "format_date" "pluralize" "round" "abs"
        }
    };
}

pub(crate) use with_names;

/// A number for each name, so that each gets a function of its own.
pub const fn key_of(name: &str) -> u64 {
    let (mut key, mut rest) = (0, name.as_bytes());
    while let [first, others @ ..] = rest {
        (key, rest) = (crate::work::step(key, *first as u64), others);
    }
    key
}

/// Which name the call number `n` uses. The processor cannot learn this order, as it could a rotation.
#[inline(always)]
pub fn scrambled(n: u64) -> usize {
    crate::work::step(crate::work::step(n, 1), 2) as usize % 128
}
