use rand::RngExt;
use spatfall_environment::Luck;

use super::*;
use crate::oysters::columns::Oyster;
use crate::oysters::kernel::apply_to_one;
use crate::oysters::stocking::oyster_of;
use crate::species::gulf;

fn one_day(species: &Species, water: &Conditions, day_of_year: u16, oyster: Oyster) -> Oyster {
    let rates = [Rates { feeding: species.growth.feeding(water, day_of_year), ..Rates::default() }];
    apply_to_one(&Grow::new(species, &rates, vec![1.0]), oyster).0
}

/// The kernel's equations for one oyster, in double precision: its tissue and gonad a day later.
fn plainly(species: &Species, day: &Feeding, oyster: Oyster) -> [f64; 2] {
    let (mut w, mut g) = (f64::from(oyster.tissue_g), f64::from(oyster.gonad_g));
    let u = species.growth.budget().filtering(w);
    let health = 1.0 - f64::from(species.disease.slowing * oyster.infected * oyster.burden) / 5.0;
    let gain =
        f64::from(day.intake_g * oyster.vigour) * health * u - f64::from(day.respiration_g) * w.powf(0.75);
    let mature = species.body.height_mm(oyster.peak_g) >= species.spawning.mature_height;
    let to_gonad = if gain > 0.0 { f64::from(day.to_gonad) * gain * f64::from(mature) } else { gain.max(-g) };
    (w, g) = (w + gain - to_gonad, g + to_gonad);
    let sheds =
        day.is_end_of_season || g > 0.2 * (w + g) && day.temperature_c > species.spawning.least_temperature;
    [w, if sheds { 0.0 } else { g }]
}

#[test]
fn the_kernel_is_the_plain_equation() {
    let (species, mut luck) = (gulf(), Luck::new(1, 0));
    for _ in 0..500 {
        let water = Conditions::of(luck.random_range(0.0..34.0), luck.random_range(0.0..35.0));
        let day_of_year = luck.random_range(170..280);
        let mut oyster = oyster_of(&species, luck.random_range(2.0..150.0), 0.0);
        oyster.gonad_g = oyster.tissue_g * 0.3 * luck.random::<f32>().powi(3);
        (oyster.vigour, oyster.infected) = (luck.random_range(0.5..1.5), luck.random());
        oyster.burden = luck.random_range(0.0..5.0);
        let [tissue_g, gonad_g] = plainly(&species, &species.growth.feeding(&water, day_of_year), oyster);
        let after = one_day(&species, &water, day_of_year, oyster);
        assert!((f64::from(after.tissue_g) - tissue_g).abs() < 2e-6 * tissue_g, "{oyster:?}");
        assert!((f64::from(after.gonad_g) - gonad_g).abs() < 2e-6 * tissue_g, "{oyster:?}");
    }
}

#[test]
fn the_coefficients_match_their_check_values() {
    let day = gulf().growth.feeding(&Conditions::of(16.5, 12.0), 1);
    for (ours, check) in
        [(day.filtration_l, 9.5382), (day.intake_g, 0.005_241_3), (day.respiration_g, 0.002_926)]
    {
        assert!((ours / check - 1.0).abs() < 1e-4, "{ours} against {check}");
    }
}

#[test]
fn a_spat_grows_as_in_an_independent_implementation() {
    // Mean and swing of temperature, salinity, chlorophyll, silt; heights after 1, 2, 5 and 10 years.
    let cases = [
        ([22.0, 9.0, 20.0, 8.8, 16.0], [50.5, 86.3, 123.7, 139.1]),
        ([14.5, 12.0, 15.0, 8.8, 25.0], [26.2, 51.8, 101.2, 123.7]),
        ([22.0, 9.0, 20.0, 20.0, 16.0], [71.0, 107.1, 149.7, 169.9]),
        ([22.0, 9.0, 6.0, 8.8, 16.0], [11.6, 25.2, 55.1, 73.6]),
    ];
    // That implementation has these values, and not the fitted ones.
    let theirs = [("growth.juvenile_knee", 0.5), ("growth.chlorophyll_response", 1.0)];
    let species = crate::Preset::bundled("eastern-gulf").unwrap().species_with(&theirs).unwrap();
    for ([mean, swing, salinity, chlorophyll_ug_l, particulates_mg_l], heights) in cases {
        let mut oyster = oyster_of(&species, 2.0, 0.0);
        let mut yearly = Vec::new();
        for day in 0..3650 {
            let day_of_year = (181 + day) % 365 + 1;
            let temperature_c =
                mean + swing * (std::f32::consts::TAU * (f32::from(day_of_year) - 205.0) / 365.0).cos();
            let water = Conditions { temperature_c, salinity, chlorophyll_ug_l, particulates_mg_l };
            oyster = one_day(&species, &water, day_of_year, oyster);
            if day % 365 == 364 {
                yearly.push(species.body.height_mm(oyster.peak_g));
            }
        }
        for (year, height) in [1, 2, 5, 10].into_iter().zip(heights) {
            assert!((yearly[year - 1] / height - 1.0).abs() < 0.01, "{yearly:?} against {heights:?}");
        }
    }
}
