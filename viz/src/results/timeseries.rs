//! `timeseries.csv`: the bay and its plantings through time.

use std::collections::BTreeMap;
use std::path::Path;

use jiff::civil::Date;

use super::Run;
use super::table::{Table, names};
use crate::Error;
use crate::band::Band;

/// The area that holds every reef and planting.
pub const BAY: &str = "bay";

/// One area on one date in one replicate; a blank is none.
pub struct Row {
    pub area_m2: Option<f64>,
    pub market_per_m2: Option<f64>,
    pub cultch_kg_per_m2: Option<f64>,
    pub dermo_prevalence: Option<f64>,
    pub temperature_c: Option<f64>,
    pub salinity: Option<f64>,
    pub harvested: Option<f64>,
    pub trips: Option<f64>,
    /// By background causes, predators, Dermo, fresh water, starvation, smothering, low oxygen, storms,
    /// Bonamia and gear.
    pub died: [Option<f64>; 10],
}

impl Row {
    pub fn died_of_bonamia(&self) -> Option<f64> {
        self.died[8]
    }

    /// Market oysters in the whole area. Where there is no reef the density is blank, and there are none.
    pub fn market_oysters(&self) -> Option<f64> {
        Some(self.market_per_m2.unwrap_or(0.0) * self.area_m2?)
    }
}

/// Rows by date, then by replicate.
type Rows = BTreeMap<Date, BTreeMap<usize, Row>>;

/// For each plan, the bay and the plantings that the pictures show under it.
pub struct TimeSeries(Vec<BTreeMap<String, Rows>>);

impl TimeSeries {
    pub fn read(folder: &Path, run: &Run) -> Result<Self, Error> {
        let path = folder.join("timeseries.csv");
        let mut table = Table::open(&path)?;
        let [plan, replicate, area, date] = table.columns(["plan", "replicate", "area", "date"])?;
        let [area_m2, market, cultch, dermo] =
            table.columns(["area_m2", "market_per_m2", "cultch_kg_per_m2", "dermo_prevalence"])?;
        let [temperature, salinity, harvested] = table.columns(["temperature_c", "salinity", "harvested"])?;
        let causes = table.columns([
            "died_background",
            "died_predators",
            "died_dermo",
            "died_fresh_water",
            "died_starvation",
            "died_planting",
            "died_low_oxygen",
            "died_storm",
        ])?;
        let rarer = ["died_bonamia", "died_gear"].map(|name| table.column(name));
        let trips = table.column("trips");
        let mut series = Self::empty(run);
        while table.advance()? {
            let mut areas = series.0[table.plan(plan, run)?].iter_mut();
            let Some((_, rows)) = areas.find(|(name, _)| names(table.text(area), name)) else {
                continue;
            };
            let mut died = [None; 10];
            for (died, column) in died.iter_mut().zip(causes.map(Some).into_iter().chain(rarer)) {
                *died = column.map_or(Ok(None), |column| table.optional(column))?;
            }
            let row = Row {
                area_m2: table.optional(area_m2)?,
                market_per_m2: table.optional(market)?,
                cultch_kg_per_m2: table.optional(cultch)?,
                dermo_prevalence: table.optional(dermo)?,
                temperature_c: table.optional(temperature)?,
                salinity: table.optional(salinity)?,
                harvested: table.optional(harvested)?,
                trips: trips.map_or(Ok(None), |column| table.optional(column))?,
                died,
            };
            rows.entry(table.date(date)?).or_default().insert(table.replicate(replicate, run)?, row);
        }
        series.check(run).map_err(|fault| Error::read(&path, fault))?;
        Ok(series)
    }

    /// A planting is wanted under its own plan and under no action.
    fn empty(run: &Run) -> Self {
        let mut plans: Vec<BTreeMap<String, Rows>> =
            run.plans.iter().map(|_| [(BAY.to_owned(), Rows::new())].into()).collect();
        for (number, plan) in run.plans.iter().enumerate() {
            for planting in &plan.plantings {
                plans[0].insert(planting.name.clone(), Rows::new());
                plans[number].insert(planting.name.clone(), Rows::new());
            }
        }
        Self(plans)
    }

    /// A file that was cut short at the end of a line still parses, and would draw the wrong bands.
    fn check(&self, run: &Run) -> Result<(), String> {
        for (areas, plan) in self.0.iter().zip(&run.plans) {
            for (area, rows) in areas {
                let (first, last) = (rows.keys().next(), rows.keys().next_back());
                if (first, last) != (Some(&run.start), Some(&run.end))
                    || rows.values().any(|replicates| replicates.len() != run.replicates)
                {
                    return Err(format!(
                        "the rows for {area:?} under the plan {:?} do not cover every replicate from {} to {}",
                        plan.name, run.start, run.end
                    ));
                }
            }
        }
        Ok(())
    }

    fn rows(&self, plan: usize, area: &str) -> impl Iterator<Item = (&Date, &BTreeMap<usize, Row>)> {
        self.0[plan].get(area).into_iter().flatten()
    }

    /// The replicates in which the bay ends with market oysters.
    pub fn stocked_at_end(&self, plan: usize) -> impl Iterator<Item = usize> {
        let last = self.rows(plan, BAY).last().into_iter().flat_map(|(_, rows)| rows);
        last.filter(|(_, row)| row.market_per_m2 > Some(0.0)).map(|(&replicate, _)| replicate)
    }

    /// A quantity on each date where it is defined.
    pub fn bands(&self, plan: usize, area: &str, value: impl Fn(&Row) -> Option<f64>) -> Vec<(Date, Band)> {
        self.rows(plan, area)
            .filter_map(|(&date, rows)| Some((date, Band::of(rows.values().filter_map(&value))?)))
            .collect()
    }

    /// The bay's market oysters under one plan less those under another, replicate by replicate.
    pub fn market_differences(&self, plan: usize, other: usize) -> Vec<(Date, Vec<f64>)> {
        let difference = |(a, b): (&Row, &Row)| Some(a.market_oysters()? - b.market_oysters()?);
        (self.rows(plan, BAY).zip(self.rows(other, BAY)))
            .map(|((&date, a), (_, b))| (date, a.values().zip(b.values()).filter_map(difference).collect()))
            .collect()
    }

    /// The market oysters that a plan has added to the bay, on each date.
    pub fn market_change(&self, plan: usize) -> Vec<(Date, Band)> {
        let dates = self.market_differences(plan, 0).into_iter();
        dates.filter_map(|(date, changes)| Some((date, Band::of(changes)?))).collect()
    }

    /// A count for the bay, summed within each replicate over the periods that `period` names.
    pub fn totals<P: Ord>(
        &self,
        plan: usize,
        period: impl Fn(Date) -> P,
        count: impl Fn(&Row) -> Option<f64>,
    ) -> BTreeMap<P, Band> {
        let mut sums: BTreeMap<P, BTreeMap<usize, f64>> = BTreeMap::new();
        // A row counts what happened up to the day before its date, so the first counts nothing.
        for (&date, rows) in self.rows(plan, BAY).skip(1) {
            let sums = sums.entry(period(date.yesterday().unwrap_or(date))).or_default();
            for (&replicate, row) in rows {
                *sums.entry(replicate).or_default() += count(row).unwrap_or(0.0);
            }
        }
        let band = |(period, sums): (P, BTreeMap<_, _>)| Some((period, Band::of(sums.into_values())?));
        sums.into_iter().filter_map(band).collect()
    }
}
