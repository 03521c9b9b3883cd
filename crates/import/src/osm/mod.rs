use crate::{Error, railway::Railway};
pub fn read_xml(_text: &str, _railways: &[String]) -> Result<Railway, Error> {
    todo!()
}
pub fn read_pbf(_bytes: &[u8], _railways: &[String]) -> Result<Railway, Error> {
    todo!()
}
