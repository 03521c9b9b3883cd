use crate::{Error, railway::Railway};
use serde_json::Value;
pub fn is_track(_file: &Value) -> bool {
    todo!()
}
pub fn read(_file: &Value, _text: &str) -> Result<Railway, Error> {
    todo!()
}
