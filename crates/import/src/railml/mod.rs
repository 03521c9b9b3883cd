use crate::{Error, railway::Railway};
pub fn read(_text: &str) -> Result<Railway, Error> {
    todo!()
}
