use crate::{Error, Train, railway::Railway};
use serde_json::Value;
pub fn is_infrastructure(_file: &Value) -> bool {
    todo!()
}
pub fn is_rolling_stock(_file: &Value) -> bool {
    todo!()
}
pub fn read(_file: &Value, _text: &str) -> Result<Railway, Error> {
    todo!()
}
pub fn read_stock(_file: &Value, _text: &str) -> Result<Train, Error> {
    todo!()
}
