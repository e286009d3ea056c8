//! The serde form of a recipe: the object `construction` in the JSON of the `prs` command.
//!
//! Parts and checkpoints know a construction by that text, so the order of its members is fixed.

use std::fmt;

use serde::de::{Error as _, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Recipe;
use super::parameter::Value;

const KIND: &str = "kind";

#[derive(Deserialize)]
#[serde(untagged, expecting = "a parameter is a string, or a list of strings")]
enum Stored {
    Text(String),
    List(Vec<String>),
}

impl Serialize for Recipe {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1 + self.given.len()))?;
        map.serialize_entry(KIND, self.kind())?;
        for (parameter, given) in self.given() {
            match given.value.as_ref().ok().and_then(Value::items) {
                Some(items) => map.serialize_entry(parameter.name, &items)?,
                None => map.serialize_entry(parameter.name, &given.to_string())?,
            }
        }
        map.end()
    }
}

/// A member that is null or an empty list counts as absent.
impl<'de> Deserialize<'de> for Recipe {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members)
    }
}

struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Recipe;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the kind and the parameters of a construction")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Recipe, A::Error> {
        let mut members: Vec<(String, String)> = Vec::new();
        while let Some((name, value)) = map.next_entry()? {
            match value {
                Some(Stored::Text(text)) => members.push((name, text)),
                Some(Stored::List(items)) if !items.is_empty() => {
                    members.push((name, items.join(",")))
                }
                Some(Stored::List(_)) | None => {}
            }
        }
        let place = members.iter().position(|(name, _)| name == KIND);
        let (_, kind) = members.remove(place.ok_or_else(|| A::Error::missing_field(KIND))?);
        let members = members
            .iter()
            .map(|(name, text)| (name.as_str(), text.as_str()));
        Recipe::of_members(&kind, members).map_err(A::Error::custom)
    }
}
