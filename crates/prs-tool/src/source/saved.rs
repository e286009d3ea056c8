//! Findings that were saved as JSON: a whole report, a list of findings, one finding, or its witness.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use prs_bounds::prs_measures::schema::FINDING_VERSION;
use prs_bounds::prs_measures::{AnyWitness, FamilyWitness, Layout, Repeats, Wave, Witness, Words};
use prs_front::report::json::SCHEMA_VERSION;
use serde_json::Value;

/// The densest witness that a search can find takes about a third of this.
const MOST_BYTES: u64 = 1 << 26;

pub(crate) struct Saved {
    /// At least one.
    pub(crate) witnesses: Vec<AnyWitness>,
    /// That of each witness, if it was found across streams.
    layouts: Vec<Option<Layout>>,
    /// The account of the input that they were found in, or null.
    pub(crate) input: Value,
}

impl Saved {
    pub(crate) fn read(path: &Path) -> Result<Self> {
        let read = || {
            let mut bytes = Vec::new();
            File::open(path)?
                .take(MOST_BYTES + 1)
                .read_to_end(&mut bytes)?;
            ensure!(
                bytes.len() as u64 <= MOST_BYTES,
                "it is past the limit of {MOST_BYTES} bytes"
            );
            let json = serde_json::from_str(&decode(&bytes));
            Self::of(&json.context("it is not JSON; save findings with --output json")?)
        };
        read().with_context(|| format!("--witness {}", path.display()))
    }

    fn of(json: &Value) -> Result<Self> {
        check_version(json, "schema_version", SCHEMA_VERSION)?;
        // That of `prs check` is one member of its report.
        let refutation = json.get("refutation").unwrap_or(json);
        let findings = match refutation.get("findings").unwrap_or(refutation) {
            Value::Array(findings) if findings.is_empty() => Vec::from_iter(
                refutation
                    .get("closest")
                    .filter(|closest| !closest.is_null()),
            ),
            Value::Array(findings) => findings.iter().collect(),
            finding => vec![finding],
        };
        ensure!(!findings.is_empty(), "it holds no findings");
        let numbered = (0..).zip(findings);
        let witnesses = numbered.map(|(index, finding): (usize, _)| {
            let both = || anyhow::Ok((witness(finding)?, layout(finding)?));
            both().with_context(|| format!("finding {index}"))
        });
        let (witnesses, layouts) = witnesses.collect::<Result<_>>()?;
        Ok(Self {
            witnesses,
            layouts,
            input: json.get("input").unwrap_or(&json["inputs"][0]).clone(),
        })
    }

    pub(crate) fn has_layouts(&self) -> bool {
        self.layouts.iter().any(Option::is_some)
    }

    pub(crate) fn across(&self) -> Result<Vec<FamilyWitness>> {
        let on_layout = |(witness, layout): (&AnyWitness, &Option<Layout>)| {
            Some(FamilyWitness::new((*layout)?, witness.clone()))
        };
        let all = self.witnesses.iter().zip(&self.layouts).map(on_layout);
        all.collect::<Option<_>>().context(
            "a saved finding has no \"layout\", so it is about one input and not across streams",
        )
    }
}

/// UTF-8, or the UTF-16 that a redirection in PowerShell writes.
fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => {
            let units = rest.as_chunks().0.iter().copied().map(u16::from_le_bytes);
            String::from_utf16_lossy(&units.collect::<Vec<u16>>())
        }
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{FEFF}').to_owned()
}

fn check_version(json: &Value, key: &str, known: u32) -> Result<()> {
    match json.get(key) {
        Some(version) if *version != known => {
            bail!("its {key} is {version}, and this prs reads only {known}")
        }
        _ => Ok(()),
    }
}

fn layout(finding: &Value) -> Result<Option<Layout>> {
    serde_json::from_value(finding["layout"].clone()).context("its \"layout\" is wrong")
}

fn witness(finding: &Value) -> Result<AnyWitness> {
    check_version(finding, "version", FINDING_VERSION)?;
    let fields = finding.get("witness").unwrap_or(finding);
    let member = |key: &str| {
        fields
            .get(key)
            .with_context(|| format!("its witness has no \"{key}\""))
    };
    let whole = |key: &str, value: &Value| {
        let number = value
            .as_u64()
            .and_then(|number| usize::try_from(number).ok());
        number.with_context(|| format!("\"{key}\" takes whole numbers from 0 to {}", usize::MAX))
    };
    let count = |key: &str| whole(key, member(key)?);
    let real = |key: &str| {
        member(key)?
            .as_f64()
            .with_context(|| format!("\"{key}\" must be a number"))
    };

    let lags = || -> Result<Vec<usize>> {
        let lags = member("lags")?
            .as_array()
            .context("\"lags\" must be a list")?;
        ensure!(!lags.is_empty(), "its witness has no lags");
        lags.iter().map(|lag| whole("lags", lag)).collect()
    };

    let kind = Kind::of(finding, fields)?;
    let start = count("start")?;
    let terms = count("terms")?;
    ensure!(terms > 0, "its witness has no terms");
    let words = || anyhow::Ok(Words::new(start, count("step")?, terms, count("width")?)?);
    Ok(match kind {
        Kind::Parity => {
            let lags = lags()?;
            Witness::new(start, count("step")?, terms, lags)?.into()
        }
        Kind::Wave => Wave::new(start, terms, real("frequency")?, real("phase")?)?.into(),
        Kind::Repeats => Repeats::new(words()?).into(),
        Kind::Relation => {
            // The schema reads the large integers. These name the cause of the other faults.
            words()?;
            lags()?;
            for key in OF_RELATION {
                member(key)?;
            }
            serde_json::from_value(fields.clone())?
        }
    })
}

/// The members that only a relation has.
const OF_RELATION: [&str; 4] = ["order", "coefficients", "offset", "span"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Parity,
    Wave,
    Relation,
    Repeats,
}

impl Kind {
    /// A relation has all the members of a parity and of repeats, and is never read as either.
    fn of(finding: &Value, fields: &Value) -> Result<Self> {
        let has = |key: &str| fields.get(key).is_some();
        let by_members = if OF_RELATION.into_iter().any(has) || (has("width") && has("lags")) {
            Self::Relation
        } else if has("width") {
            Self::Repeats
        } else if has("frequency") {
            Self::Wave
        } else {
            Self::Parity
        };
        let Some(name) = finding.get("kind") else {
            return Ok(by_members);
        };
        let named = match name.as_str() {
            Some("parity") => Self::Parity,
            Some("wave") => Self::Wave,
            Some("relation") => Self::Relation,
            Some("repeats") => Self::Repeats,
            _ => bail!(
                "its kind is {name}, and not \"parity\", \"wave\", \"relation\" or \"repeats\""
            ),
        };
        let reads_words = matches!(by_members, Self::Relation | Self::Repeats);
        ensure!(
            !reads_words || named == by_members || named == Self::Relation,
            "its kind is {name}, but its witness has the members of another"
        );
        Ok(named)
    }
}
