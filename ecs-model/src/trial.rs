//! The daily kernels alone, on the oysters of a real world, for the benchmarks.

use bevy_ecs::{prelude::*, system::SystemState};
use fearless_simd::prelude::*;

use crate::curves::YEAR_D;
use crate::oysters::columns::{Block, Oyster};
use crate::oysters::kernel::{Kernel, Oysters};
use crate::oysters::lanes::{Lanes, load};
use crate::oysters::traits::Traits;
use crate::processes::dermo::HEAVIEST;
use crate::processes::growth;
use crate::processes::living::Live;
use crate::species::Species;
use crate::today::{Day, Rates};

type Named<T> = Vec<(&'static str, T)>;

/// A world whose last day's water, food and predators are held.
pub struct Trial<'a> {
    world: &'a mut World,
    state: SystemState<Oysters<'static, 'static>>,
    species: &'a Species,
    day: &'a Day,
    live: Live<'a>,
}

/// Reads what the kernels read, and writes what they write.
struct Touch(f32);

impl Kernel<0> for Touch {
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, _: usize, oysters: Block<'_>) -> [Lanes<S>; 0] {
        let Block { count, tissue_g, gonad_g, peak_g, infected, burden, burden_variance, traits } = oysters;
        let nothing = Traits::vigour_and_day(simd, traits)[0] * self.0;
        for column in [count, tissue_g, gonad_g, peak_g, infected, burden, burden_variance] {
            *column = (load(simd, column) + nothing).to_array();
        }
        []
    }
}

impl<'a> Trial<'a> {
    pub(crate) fn new(world: &'a mut World, species: &'a Species, day: &'a Day) -> Self {
        let live = Live::today(
            (species, world.resource(), day),
            (world.resource(), world.resource(), world.resource()),
            world.resource(),
        );
        Self { state: SystemState::new(world), world, species, day, live }
    }

    fn oysters(&mut self) -> Oysters<'_, '_> {
        self.state.get_mut(self.world).expect("the oysters have their resources")
    }

    /// Growth, Dermo and death for one day. Returns each patch's sums.
    pub fn live(&mut self) -> Vec<[f64; 11]> {
        let mut oysters = self.state.get_mut(self.world).expect("the oysters have their resources");
        let sums = oysters.sweep(&self.live);
        self.live.die.iter_mut().for_each(|die| die.today += 1.0);
        sums
    }

    /// The same traffic with memory, and no work.
    pub fn touch(&mut self) {
        self.oysters().sweep(&Touch(std::hint::black_box(0.0)));
    }

    /// Fills each patch's free rows with copies of its living, and returns the rows in all.
    pub fn fill(&mut self) -> usize {
        let mut oysters = self.oysters();
        let (mut columns, runs) = oysters.table();
        for run in runs.iter_mut() {
            let full: Vec<Oyster> = run.living(&columns).into_iter().cycle().take(run.capacity).collect();
            run.replace(&mut columns, &full);
        }
        runs.iter().map(|run| run.used).sum()
    }

    /// The columns that the kernels use, by name.
    pub fn columns(&mut self) -> Named<Vec<f32>> {
        let mut oysters = self.oysters();
        let (columns, runs) = oysters.table();
        let all: Vec<Oyster> = runs.iter().flat_map(|run| run.rows()).map(|row| columns.get(row)).collect();
        macro_rules! named {
            ($($field:ident),*) => { vec![$((stringify!($field), all.iter().map(|oyster| oyster.$field).collect()),)*] };
        }
        named!(count, tissue_g, gonad_g, peak_g, vigour, settled_day, infected, burden, burden_variance)
    }

    /// What another program needs of the species, by name.
    pub fn constants(&self) -> Named<f32> {
        let Species { body, growth, spawning, disease, mortality, predation, boxes, .. } = self.species;
        let surface = body.surface_law();
        vec![
            ("filtration_exponent", growth::FILTRATION_EXPONENT),
            ("knee", growth.juvenile_knee.powf(growth::FILTRATION_EXPONENT - 0.75)),
            ("mature_g", body.weight_g(spawning.mature_height)),
            ("slowing_per_score", disease.slowing / HEAVIEST),
            ("least_condition", growth::LEAST_CONDITION),
            ("ripe_share", growth::RIPE_SHARE),
            ("exposed_g", body.weight_g(disease.exposed_height)),
            ("adult_rate", mortality.adult_rate),
            ("spat_rate", mortality.spat_rate),
            ("spat_g", body.weight_g(mortality.spat_height)),
            ("old_age_rate", mortality.old_age_rate),
            ("old_age_d", mortality.old_age * YEAR_D),
            ("per_day", YEAR_D.recip()),
            ("starving_condition", mortality.starving_condition),
            ("starving_rate", mortality.starving_rate),
            ("prey_g", body.weight_g(predation.prey_height)),
            ("least_prey_g", body.weight_g(predation.least_prey_height)),
            ("box_g", body.weight_g(boxes.least_height)),
            ("surface_at_1_g", surface.of(1.0)),
            ("surface_exponent", (surface.of(2.0) / surface.of(1.0)).log2()),
        ]
    }

    /// The number of the next day, and what another program needs of each patch, by name; none if a kernel is off.
    pub fn water(&self) -> Option<(f32, Named<Vec<f32>>)> {
        let Live { grow: Some(grow), sicken: Some(sicken), die: Some(die) } = &self.live else { return None };
        let each = |value: &dyn Fn(&Rates, usize) -> f32| {
            self.day.rates.iter().zip(0..).map(|(rates, patch)| value(rates, patch)).collect()
        };
        let spawning_c = self.species.spawning.least_temperature;
        let water = vec![
            ("intake_g", each(&|rates, patch| rates.feeding.intake_g * grow.food[patch])),
            ("respiration_g", each(&|rates, _| rates.feeding.respiration_g)),
            ("to_gonad", each(&|rates, _| rates.feeding.to_gonad)),
            ("spawns", each(&|rates, _| f32::from(rates.feeding.temperature_c > spawning_c))),
            ("rise", each(&|rates, _| rates.dermo.rise)),
            ("fall", each(&|rates, _| rates.dermo.fall)),
            ("infection", sicken.infection.clone()),
            ("lethality", each(&|rates, _| rates.dermo.lethality)),
            ("predation", each(&|rates, patch| rates.predation * die.exposure[patch])),
            ("stress", each(&|rates, _| rates.fresh_water + rates.low_oxygen)),
        ];
        Some((die.today, water))
    }
}
