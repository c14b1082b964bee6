//! The Soniat index of habitat suitability, as in Louisiana's Coastal Master Plan of 2023 (CPRA).
//!
//! It is the geometric mean of six scores. Those for cultch and for open water are 1 in every wet cell.

use jiff::ToSpan;
use spatfall_ecs_model::weather;
use spatfall_scenarios::{RunError, Study};

use crate::statistics::average;

/// The name, description and unit of its map.
pub const ABOUT: (&str, &str, &str) = ("suitability", "the Soniat index of habitat suitability", "1");

/// Values with their scores, which are joined by straight lines.
type Curve = [(f64, f64)];

const SPAWNING_MEAN: &Curve =
    &[(5.0, 0.0), (10.0, 0.3), (15.0, 0.65), (18.0, 1.0), (22.0, 1.0), (30.0, 0.3), (35.0, 0.1), (40.0, 0.0)];
const WARM_LEAST: &Curve = &[(2.0, 0.0), (8.0, 1.0), (10.0, 1.0), (15.0, 0.2), (20.0, 0.0)];
const COOL_LEAST: &Curve = &[(1.0, 0.0), (8.0, 1.0), (10.0, 1.0), (15.0, 0.2), (20.0, 0.0)];
const YEARLY_MEAN: &Curve = &[(5.0, 0.0), (10.0, 1.0), (15.0, 1.0), (20.0, 0.2), (25.0, 0.0)];
const SEDIMENT_MM: &Curve = &[(35.0, 1.0), (40.0, 0.0)];
/// The score of water that is too salty for a curve.
const TOO_SALTY: f64 = 0.001;
/// Each month's salinity is the mean of days this far apart.
const STEP_D: i32 = 3;

fn score(curve: &Curve, value: f64) -> f64 {
    let next = curve.partition_point(|&(at, _)| at <= value);
    let ((from, low), (to, high)) = (curve[next.saturating_sub(1)], curve[next.min(curve.len() - 1)]);
    if from == to { low } else { low + (high - low) * (value - from) / (to - from) }
}

/// The index of one year, from its monthly salinities in the north's calendar and its sediment.
fn index(months: [f64; 12], sediment_mm: f64) -> f64 {
    let salty = |curve: &Curve, value: f64| {
        if value < curve[curve.len() - 1].0 { score(curve, value) } else { TOO_SALTY }
    };
    let least = |months: &[f64]| months.iter().copied().fold(f64::INFINITY, f64::min);
    let (warm, cool) = (least(&months[3..9]), least(&months[..3]).min(least(&months[9..])));
    let product = score(SPAWNING_MEAN, average(months[3..11].iter().copied()))
        * (salty(WARM_LEAST, warm) * salty(COOL_LEAST, cool)).sqrt()
        * salty(YEARLY_MEAN, average(months))
        * score(SEDIMENT_MM, sediment_mm);
    product.powf(1.0 / 6.0)
}

/// Each wet cell's mean index over the whole years of one replicate.
pub fn map(study: Study, (seed, number): (u64, u32), sediment_mm: f64) -> Result<Vec<f32>, RunError> {
    let ((grid, water), setup) = (study.bay(), study.setup());
    let (weather, shift) = (weather(water, seed, number), if setup.species.is_southern() { 6 } else { 0 });
    let years = (setup.end - setup.start).get_days() / 365;
    let mut means = vec![0.0; grid.len()];
    for year in 0..years {
        let (mut sums, mut days) = (vec![[0.0; 12]; grid.len()], [0.0; 12]);
        for date in setup
            .start
            .series(STEP_D.days())
            .skip((365 * year / STEP_D) as usize)
            .take((365 / STEP_D) as usize)
        {
            let (day, month) = (weather.day(date)?, (date.month() as usize - 1 + shift) % 12);
            sums.iter_mut().enumerate().for_each(|(cell, sums)| sums[month] += f64::from(day.salinity(cell)));
            days[month] += 1.0;
        }
        for (mean, sums) in means.iter_mut().zip(sums) {
            *mean += (index(std::array::from_fn(|month| sums[month] / days[month]), sediment_mm)
                / f64::from(years)) as f32;
        }
    }
    Ok(means)
}

/// The names and bytes of the maps of a scenario's suitability and its mean salinity, in its first replicate.
/// A run of under a year has no index.
///
/// # Errors
/// If its water cannot be read, or the maps cannot be made.
pub fn suitability_maps(
    scenario: &spatfall_scenarios::Scenario,
) -> Result<Vec<spatfall_assessment::File>, RunError> {
    let (study, seed) = (Study(scenario), Study(scenario).draws().0);
    let ((grid, water), setup) = (study.bay(), study.setup());
    let (weather, dates) = (
        weather(water, seed, 1),
        Vec::from_iter(setup.start.series(11.days()).take_while(|&date| date < setup.end)),
    );
    let mut salinity = vec![0.0; grid.len()];
    for &date in &dates {
        let day = weather.day(date)?;
        salinity
            .iter_mut()
            .enumerate()
            .for_each(|(cell, mean)| *mean += f64::from(day.salinity(cell)) / dates.len() as f64);
    }
    let index =
        Vec::from_iter(map(study, (seed, 1), setup.species.siltation_mm_y())?.into_iter().map(f64::from));
    let layers = [(("mean_salinity", "mean salinity", "1"), &salinity[..]), (ABOUT, &index)];
    study.maps(&layers[..if (setup.end - setup.start).get_days() < 365 { 1 } else { 2 }])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_is_that_of_the_published_lines() {
        // At 12: 0.07 S - 0.4 for spawning, 2.6 - 0.16 S for both least months, and 1 for the year.
        assert!((index([12.0; 12], 0.0) - (0.44_f64 * 0.68).powf(1.0 / 6.0)).abs() < 1e-12);
        // At 27: 2.925 - 0.0875 S, and twice the floor. Sediment of 37.5 mm scores a half.
        assert!((index([27.0; 12], 37.5) - (0.5625_f64 * 1e-6 * 0.5).powf(1.0 / 6.0)).abs() < 1e-12);
        let with = |month: usize, salinity| {
            index(std::array::from_fn(|at| if at == month { salinity } else { 12.0 }), 0.0)
        };
        assert!(with(6, 1.5) == 0.0 && with(0, 1.5) > 0.5, "a freshet kills in July, and not in January");
    }
}
