use fearless_simd::Level;
use glam::Vec2;
use jiff::civil::{Date, date};
use rand::RngExt;
use spatfall_environment::{Climate, Constituent, Inlet, Luck, Water, WaterSpec, Wind};
use spatfall_spatial_grid::Grid;

use super::depths::equilibrium;
use crate::advection::gait;
use crate::{Drift, HOURS, Particle, Place, Swimming, Voyager};

const DAY: Date = date(2020, 6, 1);

/// A windy bay of uneven depth, with an island and a narrow inlet that runs fast.
fn bay() -> (Grid, Water) {
    let depth = |i: usize| {
        let (x, y) = ((i % 40) as f32, (i / 40) as f32);
        if (x - 15.0).hypot(y - 10.0) < 4.0 || x + y < 8.0 {
            f32::NAN
        } else {
            2.0 + (x / 3.0).sin() + y / 10.0
        }
    };
    let grid = Grid::from_depths([-85.0, 29.0], 200.0, 40, 20, &Vec::from_iter((0..800).map(depth))).unwrap();
    let tide = vec![Constituent { name: "M2".into(), amplitude_m: 0.6, phase_deg: 0.0 }];
    let at = grid.to_lon_lat(Vec2::new(8000.0, 1000.0));
    let spec = WaterSpec {
        temperature_c: Some(Climate::constant(25.0)),
        salinity: Some(Climate::constant(20.0)),
        inlets: vec![Inlet { name: "Pass".into(), at, width_m: 600.0, tide }],
        wind: Some(Wind::Daily(vec![[30.0, -20.0]; 2])),
        mixing_m2_s: 50.0,
        currents_only: true,
        ..WaterSpec::default()
    };
    let water = Water::new(&grid, spec, DAY, date(2020, 6, 3)).unwrap();
    (grid, water)
}

fn cloud(grid: &Grid, count: u64) -> Vec<Voyager> {
    let voyager = |id| {
        let mut luck = Luck::new(1, 0).with(id);
        let place =
            Place::new(grid, luck.random_range(0..grid.len()), Vec2::new(luck.random(), luck.random()));
        let up_m_s = luck.random_range(-1e-3..1e-3);
        let mut voyager = Voyager::new(Particle::new(place, 1.0, luck));
        voyager.swimming = Some(Swimming { up_m_s, ..Swimming::default() });
        voyager
    };
    (0..count).map(voyager).collect()
}

#[test]
fn many_at_once_go_where_each_would_alone() {
    let (grid, water) = bay();
    let (weather, drift) = (water.weather(Luck::new(1, 0)), Drift::new(&grid, water.currents()));
    let (day, start) = (weather.day(DAY).unwrap(), cloud(&grid, 500));
    let mut end = start.clone();
    drift.advance(&day, &mut end).unwrap();

    let steps: Vec<_> =
        (0..HOURS).map(|hour| drift.step(&day, 3600.0 * hour as f64, 3600.0).unwrap()).collect();
    let (mut alike, mut exported, mut gaits) = (0, 0, [0; 4]);
    for (start, end) in start.iter().zip(&end) {
        let (shear, mut alone, mut hours) =
            (equilibrium(steps[0].start(), start).0, start.particle.clone(), 0);
        for step in &steps {
            gaits
                [gait(3600.0 * step.start().velocity(alone.place.spot(), 0.0, shear).abs().max_element())] +=
                1;
            step.advect(&mut alone, shear);
            step.scatter(&mut alone);
            hours += usize::from(!alone.is_exported);
        }
        exported += usize::from(alone.is_exported);
        let apart_m = alone.place.position(&grid).distance(end.particle.place.position(&grid));
        alike += usize::from(apart_m < 20.0 && hours == end.trail().count());
    }
    assert!(exported > 20 && gaits.iter().all(|&steps| steps > 0), "{exported} left, at gaits {gaits:?}");
    // The current jumps at a cell's face, so rounding parts a few paths for good.
    assert!(alike >= 475, "{alike} of 500");
}

#[test]
fn a_path_is_the_same_on_any_instruction_set_and_in_any_company() {
    let (grid, water) = bay();
    let (weather, drift) = (water.weather(Luck::new(1, 0)), Drift::new(&grid, water.currents()));
    let day = weather.day(DAY).unwrap();
    // The larger cloud outnumbers the cells, so its currents are summed beforehand.
    let [few, many] = [(Level::baseline(), 100), (Level::new(), 1500)].map(|(level, count)| {
        let mut voyagers = cloud(&grid, count);
        drift.advance_with(level, &day, &mut voyagers).unwrap();
        let path = |voyager: &Voyager| (voyager.particle.place, voyager.trail().collect::<Vec<_>>());
        voyagers[..100].iter().map(path).collect::<Vec<_>>()
    });
    assert_eq!(few, many);
}
