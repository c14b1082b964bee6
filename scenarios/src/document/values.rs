//! Values read as text, numbers, quantities, dates and positions.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use jiff::civil::Date;
use spatfall_formats::quantity;

use super::{Node, Value};
use crate::InputError;
use crate::error::suggest;
use crate::figures::plain;

/// What a quantity measures: the unit that it is read in, and the values that make sense.
pub(crate) struct Measure {
    pub unit: &'static str,
    pub range: RangeInclusive<f64>,
    /// How a user would write one.
    pub example: &'static str,
}

impl Measure {
    pub const fn new(unit: &'static str, range: RangeInclusive<f64>, example: &'static str) -> Self {
        Self { unit, range, example }
    }
}

impl Node {
    /// The error for a value of the wrong kind.
    pub fn mismatch(&self, wanted: &str, help: &str) -> InputError {
        let message = format!("`{}` must be {wanted}, not {}", self.key, self.shown());
        self.error(message, help)
    }

    /// The value as a message quotes it.
    pub fn shown(&self) -> String {
        match &self.value {
            Value::Text(text) => format!("\"{text}\""),
            Value::Integer(number) => number.to_string(),
            Value::Float(number) => format!("{number:?}"),
            Value::Boolean(flag) => flag.to_string(),
            Value::Datetime(time) => time.to_string(),
            Value::List(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".to_owned(),
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match self.value {
            Value::Integer(number) => Some(number as f64),
            Value::Float(number) if number.is_finite() => Some(number),
            _ => None,
        }
    }

    pub fn as_flag(&self) -> Option<bool> {
        match self.value {
            Value::Boolean(flag) => Some(flag),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[Node]> {
        match &self.value {
            Value::List(items) => Some(items),
            _ => None,
        }
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    /// The items of a list, or else this value alone.
    pub fn one_or_more(&self) -> &[Node] {
        self.as_list().unwrap_or(std::slice::from_ref(self))
    }

    pub fn text(&self) -> Result<&str, InputError> {
        self.as_text().ok_or_else(|| self.mismatch("text", "put it in quotes"))
    }

    /// A station's or site's code, which may be written as a number.
    pub fn code(&self) -> Result<String, InputError> {
        match self.value {
            Value::Integer(number) => Ok(number.to_string()),
            _ => self.text().map(str::to_owned),
        }
    }

    pub fn codes(&self) -> Result<Vec<String>, InputError> {
        self.one_or_more().iter().map(Node::code).collect()
    }

    /// One of the words that the readers of files know.
    pub fn word<T: FromStr<Err = spatfall_formats::Error>>(&self) -> Result<T, InputError> {
        self.text()?.parse().map_err(|error| self.refused(error))
    }

    fn refused(&self, error: spatfall_formats::Error) -> InputError {
        self.error(format!("`{}`: {}", self.key, error.message), error.help)
    }

    /// The meaning of one word among `options`.
    pub fn choice<T: Clone>(&self, options: &[(&str, T)]) -> Result<T, InputError> {
        let words: Vec<&str> = options.iter().map(|(word, _)| *word).collect();
        let written = self.as_text().unwrap_or("").trim();
        match words.iter().position(|w| w.eq_ignore_ascii_case(written)) {
            Some(index) => Ok(options[index].1.clone()),
            None => Err(self.mismatch(&format!("one of {}", words.join(", ")), &suggest(written, &words))),
        }
    }

    pub fn whole(&self, range: RangeInclusive<u64>) -> Result<u64, InputError> {
        let number = match self.value {
            Value::Integer(number) => u64::try_from(number).ok(),
            Value::Float(number) if number.fract() == 0.0 && (0.0..1e15).contains(&number) => {
                Some(number as u64)
            }
            _ => None,
        };
        number.filter(|n| range.contains(n)).ok_or_else(|| {
            let help = format!("write a number from {} to {}, without quotes", range.start(), range.end());
            self.mismatch("a whole number in its range", &help)
        })
    }

    /// A number that has no unit, or whose unit is fixed.
    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64, InputError> {
        let number = self
            .as_number()
            .ok_or_else(|| self.mismatch("a number", "write a plain number, without quotes or a unit"))?;
        self.bounded(number, &range, "")
    }

    /// A number with its unit, in the measure's unit. Only zero may go without one.
    pub fn quantity(&self, measure: &Measure) -> Result<f64, InputError> {
        let number = match &self.value {
            Value::Text(_) => self.convert(measure.unit)?,
            _ if self.as_number() == Some(0.0) => 0.0,
            _ => {
                let help = format!("write the unit too, in quotes, as in \"{}\"", measure.example);
                return Err(self.mismatch("a quantity with its unit", &help));
            }
        };
        self.bounded(number, &measure.range, measure.unit)
    }

    /// A quantity, or a plain number in the measure's unit.
    pub fn number_or_quantity(&self, measure: &Measure) -> Result<f64, InputError> {
        match self.as_number() {
            Some(number) => self.bounded(number, &measure.range, measure.unit),
            None => self.quantity(measure),
        }
    }

    /// This text as a quantity in `unit`, of any size.
    pub fn convert(&self, unit: &str) -> Result<f64, InputError> {
        quantity::convert(self.text()?, unit).map_err(|error| self.refused(error))
    }

    /// A `number` of the unit that this text names, in `unit`.
    pub fn convert_from(&self, number: f64, unit: &str) -> Result<f64, InputError> {
        quantity::convert(&format!("{number} {}", self.text()?), unit).map_err(|error| self.refused(error))
    }

    /// This text in the first of `units` that suits it, with that unit's meaning.
    pub fn convert_any<T: Copy>(
        &self,
        units: &[(&str, T)],
        wanted: &str,
        help: &str,
    ) -> Result<(f64, T), InputError> {
        if let (Some(0.0), Some((_, meaning))) = (self.as_number(), units.first()) {
            return Ok((0.0, *meaning));
        }
        let text = self.as_text().ok_or_else(|| self.mismatch(wanted, help))?;
        let mut refusals = Vec::new();
        for (unit, meaning) in units {
            match quantity::convert(text, unit) {
                Ok(number) => return Ok((number, *meaning)),
                Err(error) => refusals.push(error.message),
            }
        }
        // A refusal that is the same for every unit is about the writing, not the kind of quantity.
        refusals.dedup();
        Err(match &refusals[..] {
            [reason] => self.error(format!("`{}`: {reason}", self.key), help),
            _ => self.mismatch(wanted, help),
        })
    }

    /// Holds `number`, which this value came to in `unit`, to a range.
    pub fn bounded(&self, number: f64, range: &RangeInclusive<f64>, unit: &str) -> Result<f64, InputError> {
        if range.contains(&number) {
            return Ok(number);
        }
        let fault = match number {
            _ if number < 0.0 && *range.start() >= 0.0 => "cannot be negative",
            _ if number < *range.start() => "is too small",
            _ => "is too large",
        };
        let bounds = format!("{} to {} {unit}", plain(*range.start()), plain(*range.end()));
        Err(self.error(
            format!("`{}` {fault}: {}", self.key, self.shown()),
            format!("check the figure and its unit; it must come to {}", bounds.trim_end()),
        ))
    }

    /// What may be a date or a time, in quotes or not.
    pub fn as_time(&self) -> Option<String> {
        match &self.value {
            Value::Datetime(time) => Some(time.to_string()),
            Value::Text(text) => Some(text.trim().to_owned()),
            _ => None,
        }
    }

    /// A calendar date, in quotes or not.
    pub fn as_date(&self) -> Option<Date> {
        let written = self.as_time()?;
        (written.len() == "2015-07-01".len()).then(|| written.parse().ok())?
    }

    pub fn date(&self) -> Result<Date, InputError> {
        self.as_date()
            .ok_or_else(|| self.mismatch("a date", "write year-month-day with no time, as in 2015-07-01"))
    }

    /// Longitude and latitude in degrees; longitudes past 180 east are taken as west.
    pub fn position(&self) -> Result<[f64; 2], InputError> {
        let help = "write [longitude, latitude] in decimal degrees, as in [-84.88, 29.70]";
        let numbers = match self.as_list() {
            Some([lon, lat]) => lon.as_number().zip(lat.as_number()),
            _ => None,
        };
        let (lon, lat) = numbers.ok_or_else(|| self.mismatch("a pair of numbers", help))?;
        let on_earth = |lon: f64, lat: f64| (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0;
        if on_earth(lon, lat) {
            return Ok([if lon > 180.0 { lon - 360.0 } else { lon }, lat]);
        }
        Err(self.error(
            format!("[{lon}, {lat}] is not a longitude and latitude"),
            match on_earth(lat, lon) {
                true => "positions are [longitude, latitude]; this one looks swapped",
                false => help,
            },
        ))
    }

    /// This text as a path, from the folder of the file that it is written in.
    pub fn path(&self) -> Result<PathBuf, InputError> {
        let help = "write its path in quotes, from the scenario's folder";
        let written = self.as_text().ok_or_else(|| self.mismatch("a file", help))?;
        let path = self.spot.source.locate(written);
        // A scenario written on Windows may part its folders with backslashes.
        let portable = self.spot.source.locate(written.replace('\\', "/"));
        Ok(if !path.exists() && portable.exists() { portable } else { path })
    }
}
