//! `timeseries.csv`, `sizes.csv`, `ledger.csv`, `fleet.csv`, `services.csv` and `connectivity.csv`.

use std::path::Path;

use jiff::civil::Date;
use spatfall_ecs_model::{
    AreaState, Cause, Closing, Flow, Ledger, Links, Report, ReportDate, Reports, SACK_L, SIZE_BIN_MM,
    Services,
};

use super::RunError;
use super::sheet::Sheet;
use crate::Scenario;

/// The source of the larvae that come from reefs which the scenario does not have.
const OUTSIDE: &str = "outside the scenario";

/// The US bushel.
const BUSHEL_L: f64 = 35.239_07;
pub(super) const POUND_G: f64 = 453.592_37;

/// The columns of `timeseries.csv` that describe an area on a date, and their totals.
type Total = fn(&AreaState) -> f64;
const DENSITIES: [(&str, Total); 9] = [
    ("spat_per_m2", |area| area.spat),
    ("seed_per_m2", |area| area.seed),
    ("market_per_m2", |area| area.market),
    ("boxes_per_m2", |area| area.boxes),
    ("cultch_kg_per_m2", |area| area.cultch_kg),
    ("reef_mass_kg_per_m2", |area| area.reef_kg),
    ("esa_m2_per_m2", |area| area.esa_m2),
    ("relief_m", |area| area.volume_m3),
    ("drills_per_m2", |area| area.drills),
];

/// The tables that have rows for every replicate.
pub(super) struct Tables<'a> {
    scenario: &'a Scenario,
    dates: &'a [ReportDate],
    timeseries: Sheet,
    sizes: Sheet,
    ledger: Sheet,
    fleet: Sheet,
    services: Sheet,
    connectivity: Sheet,
}

/// The columns with which every row starts.
#[derive(Clone, Copy)]
struct Key<'a> {
    plan: &'a str,
    replicate: u32,
    date: Date,
}

impl Key<'_> {
    fn begin<'s>(&self, sheet: &'s mut Sheet, area: Option<&str>) -> &'s mut Sheet {
        sheet.name(self.plan).plain(self.replicate);
        if let Some(area) = area {
            sheet.name(area);
        }
        sheet.plain(self.date)
    }
}

impl<'a> Tables<'a> {
    pub fn create(scenario: &'a Scenario, dates: &'a [ReportDate], out: &Path) -> Result<Self, RunError> {
        let sheet = |name: &str, headings: String| Sheet::create(&out.join(name), headings.split(' '));
        let densities = DENSITIES.map(|(name, _)| name).join(" ");
        let causes = Cause::ALL.map(|(_, name)| format!("died_{name}")).join(" ");
        let flows = Flow::ALL.map(|(_, name)| name).join(" ");
        let timeseries = format!(
            "plan replicate area date area_m2 {densities} mean_height_mm dermo_prevalence temperature_c salinity \
             settled died harvested stocked moved trips {causes}"
        );
        Ok(Self {
            scenario,
            dates,
            timeseries: sheet("timeseries.csv", timeseries)?,
            sizes: sheet(
                "sizes.csv",
                "plan replicate area date height_from_mm height_to_mm oysters_per_m2".into(),
            )?,
            ledger: sheet(
                "ledger.csv",
                format!("plan replicate date ledger unit opening {flows} closing worst_daily_error"),
            )?,
            fleet: sheet(
                "fleet.csv",
                "plan replicate date trips harvested revenue_usd sacks seed_sacks bushels meat_lb cultch_kg unlawful hours \
                 cost_usd profit_usd vessels".into(),
            )?,
            services: sheet(
                "services.csv",
                "plan replicate area date method water_filtered_m3 nitrogen_removed_kg fish_produced_kg \
                 nitrogen_usd fish_usd"
                    .into(),
            )?,
            connectivity: sheet(
                "connectivity.csv",
                "plan replicate source destination released settled share share_of_spat".into(),
            )?,
        })
    }

    pub fn add(&mut self, number: u32, block: &Reports) -> Result<(), RunError> {
        let (setup, dates) = (&self.scenario.setup, &self.dates[block.places()]);
        // Nothing has happened by the first date.
        let idle = usize::from(block.first == 0);
        for (plan, reports) in setup.plans.iter().zip(&block.plans) {
            let keys =
                || dates.iter().map(|date| Key { plan: &plan.name, replicate: number, date: date.date });
            for (index, area) in setup.areas.iter().enumerate() {
                for ((key, report), water) in keys().zip(reports).zip(&block.water) {
                    self.add_area(key, &area.name, &report.areas[index], water[index])?;
                }
                for (key, report) in keys().zip(reports).skip(idle) {
                    self.add_services(key, &area.name, &report.areas[index].services)?;
                }
            }
            keys().zip(reports).skip(idle).try_for_each(|(key, report)| self.add_books(key, report))?;
        }
        Ok(())
    }

    pub fn close(&mut self, number: u32, closing: &Closing) -> Result<(), RunError> {
        (self.scenario.setup.plans.iter().zip(&closing.links))
            .try_for_each(|(plan, links)| self.add_links(&plan.name, number, links))
    }

    fn add_links(&mut self, plan: &str, replicate: u32, links: &Links) -> Result<(), RunError> {
        let areas = &self.scenario.setup.areas;
        for ((destination, spat), &from_outside) in areas.iter().zip(&links.spat).zip(&links.from_outside) {
            let total = from_outside + spat.iter().sum::<f64>();
            let sources = areas
                .iter()
                .zip(&links.released)
                .map(|(area, &released)| (area.name.as_str(), Some(released)));
            let flows = sources.zip(spat).chain([((OUTSIDE, None), &from_outside)]);
            for ((source, released), &spat) in flows.filter(|(_, spat)| **spat > 0.0) {
                let row = self.connectivity.name(plan).plain(replicate).name(source).name(&destination.name);
                row.numbers([
                    released,
                    Some(spat),
                    released.map(|released| spat / released),
                    Some(spat / total),
                ])
                .end_row()?;
            }
        }
        Ok(())
    }

    fn add_area(
        &mut self,
        key: Key,
        name: &str,
        area: &AreaState,
        water: Option<[f32; 2]>,
    ) -> Result<(), RunError> {
        let per = |total: f64, of: f64| (of > 0.0).then(|| total / of);
        let turnover = &area.turnover;
        key.begin(&mut self.timeseries, Some(name))
            .numbers([area.area_m2])
            .numbers(DENSITIES.map(|(_, total)| per(total(area), area.area_m2)))
            .numbers([per(area.heights_mm, area.oysters()), area.dermo_prevalence()])
            .numbers([0, 1].map(|part| water.map(|water| f64::from(water[part]))))
            .numbers([turnover.settled, turnover.died.iter().sum(), turnover.harvested])
            .numbers([turnover.stocked, turnover.moved, turnover.trips])
            .numbers(turnover.died)
            .end_row()?;
        for (bin, count) in area.sizes.iter().enumerate().filter(|(_, count)| **count > 0.0) {
            let row = key
                .begin(&mut self.sizes, Some(name))
                .plain(bin * SIZE_BIN_MM)
                .plain((bin + 1) * SIZE_BIN_MM);
            row.numbers([count / area.area_m2]).end_row()?;
        }
        Ok(())
    }

    fn add_services(&mut self, key: Key, area: &str, given: &Services) -> Result<(), RunError> {
        key.begin(&mut self.services, Some(area))
            .plain(&self.scenario.setup.species.services.method)
            .numbers([Some(given.water_m3), Some(given.nitrogen_kg), given.fish_kg])
            .numbers([Some(given.nitrogen_usd), given.fish_usd])
            .end_row()
    }

    fn add_books(&mut self, key: Key, report: &Report) -> Result<(), RunError> {
        for ((_, name, unit), account) in Ledger::ALL.into_iter().zip(&report.books) {
            let row = key.begin(&mut self.ledger, None).plain(name).plain(unit).numbers([account.opening]);
            row.numbers(account.flows).numbers([account.closing, account.worst_daily_error]).end_row()?;
        }
        let landings = report.landings;
        key.begin(&mut self.fleet, None)
            .plain(landings.trips)
            .numbers([landings.oysters, landings.revenue_usd])
            .numbers(landings.sacks)
            .numbers([
                landings.sacks[0] * SACK_L / BUSHEL_L,
                landings.meat_g / POUND_G,
                landings.cultch_kg,
                landings.unlawful,
            ])
            .numbers([landings.hours, landings.cost_usd, landings.revenue_usd - landings.cost_usd])
            .plain(landings.vessels)
            .end_row()
    }

    pub fn finish(self) -> Result<(), RunError> {
        [self.timeseries, self.sizes, self.ledger, self.fleet, self.services, self.connectivity]
            .into_iter()
            .try_for_each(Sheet::finish)
    }
}
