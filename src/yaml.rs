//! The one module that knows `serde_yaml`, which is no longer maintained.

use serde::Serialize;

pub fn to_string(value: &impl Serialize) -> Result<String, String> {
    serde_yaml::to_string(value).map_err(|error| error.to_string())
}
