//! Installs nothing.

fn main() -> Result<(), sub_lib::Error> {
    sub_lib::check()?;
    sub_lib::undefer_all()?;
    println!("{:?} {:?}", sub_lib::packages(), sub_lib::Lib::package("any").names());
    Ok(())
}
