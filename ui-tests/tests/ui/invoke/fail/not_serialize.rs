use sub_lib::install;

struct Note;

#[install(invoke)]
async fn find() -> Result<Vec<Note>, String> {
    Ok(Vec::new())
}

fn main() {}
