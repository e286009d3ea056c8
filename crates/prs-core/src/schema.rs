//! What the serde forms of all `prs` crates share. Not part of the public API.

use std::fmt::Display;
use std::str::FromStr;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The version of a stored form. Any other is refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Version<const KNOWN: u32>;

impl<const KNOWN: u32> Serialize for Version<KNOWN> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(KNOWN)
    }
}

impl<'de, const KNOWN: u32> Deserialize<'de> for Version<KNOWN> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            version if version == KNOWN => Ok(Self),
            version => Err(D::Error::custom(format!(
                "its version is {version}, and this prs reads only {KNOWN}"
            ))),
        }
    }
}

/// A value that is stored as the string that it prints as. Large integers and floats lose nothing
/// that way, whatever reads them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<T>(pub T);

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        text::serialize(&self.0, serializer)
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        text::deserialize(deserializer).map(Self)
    }
}

/// The same for a field, through `#[serde(with = "text")]`.
pub mod text {
    use super::*;

    /// Writes what `value` prints as.
    pub fn serialize<S: Serializer>(value: &impl Display, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(value)
    }

    /// Parses a string.
    pub fn deserialize<'de, T: FromStr<Err: Display>, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<T, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(D::Error::custom)
    }
}

/// The one of `choices` that prints as `name`.
pub fn named<T: Display>(choices: impl IntoIterator<Item = T>, name: &str) -> Result<T, String> {
    let is_named = |choice: &T| choice.to_string() == name;
    let found = choices.into_iter().find(is_named);
    found.ok_or_else(|| format!("this prs does not know {name:?}"))
}

/// Gives `$type` the serde form of `$record`, which is `From<&$type>` and `TryInto<$type>`.
#[doc(hidden)]
#[macro_export]
macro_rules! serde_through {
    ($(#[$doc:meta])* $type:ty, $record:ty) => {
        $(#[$doc])*
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&<$record>::from(self), serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let record = <$record as serde::Deserialize>::deserialize(deserializer)?;
                record.try_into().map_err(serde::de::Error::custom)
            }
        }
    };
}

/// Gives `$type` the serde form of [`Text`].
#[doc(hidden)]
#[macro_export]
macro_rules! serde_as_text {
    ($(#[$doc:meta])* $type:ty) => {
        $(#[$doc])*
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::schema::text::serialize(self, serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::schema::text::deserialize(deserializer)
            }
        }
    };
}
