//! Each method keeps the books and the promises of a run, and those that cannot go together are refused.

use crate::support::{Scratch, assert_near, code_blocks};
use crate::{bay, run};

/// Twenty months with a fishery, a planting that is closed, and a plan that does nothing.
const BUSY: &str = "end = 2022-01-01\nreplicates = 1\nlarvae = 2\n\
    fleet = { vessels = 1, trip_limit = '20 oysters', size_limit = '50 mm' }\n\
    plan = [{ name = 'wait' }, { name = 'rock', close = [{ zone = 'Plot' }], plant = [{ name = 'Plot', \
        where = { at = [-84.89, 29.71], area = '8 m2' }, date = '2 month', material = 'limestone', amount = '1 cm' }] }]\n\
    reef = [{ name = 'Bar', where = { at = [-84.89, 29.71], area = '16 m2' }, cultch = '5 kg/m2', boxes = '9 /m2', \
        oysters = [{ height = ['10 mm', '100 mm'], density = '100 /m2' }] }]\n";

/// Between them these have every method, in its own model's company and in another's.
const MIXES: [&str; 6] = [
    "growth.method = 'von-bertalanffy', mortality.method = 'stages', disease.method = 'fixed', \
     recruitment.method = 'surface', shell.method = 'monthly', harvest.method = 'share'",
    "growth.method = 'seasonal-von-bertalanffy', growth.height_variation = 0.1, mortality.method = 'seasonal', \
     shell.method = 'monthly', harvest.method = 'sack-and-seed', larvae.outside_supply = 5, \
     settlement.most_spat = 100",
    "growth.method = 'von-bertalanffy', mortality.method = 'lorenzen', recruitment.method = 'spawners-and-shell', \
     recruitment.rate = 200, shell.method = 'monthly'",
    "growth.method = 'francis', mortality.method = 'constant', disease.method = 'bonamia', harvest.quota = 100, \
     disease.outbreak.method = 'density', recruitment.method = 'beverton-holt', recruitment.rate = 20, harvest.method = 'quota'",
    "growth.method = 'francis', larvae.outside_supply = 5, settlement.most_spat = 100, \
     harvest.method = 'sack-and-seed'",
    "recruitment.method = 'beverton-holt', recruitment.rate = 20, mortality.method = 'lorenzen', disease.method = 'fixed'",
];

#[test]
fn every_method_balances_its_ledgers_and_an_idle_plan_changes_nothing() {
    for (mix, agents) in MIXES.into_iter().flat_map(|mix| [(mix, "96"), (mix, "'all'")]) {
        let scratch = run(&format!("{BUSY}agents = {agents}\nparameters = {{ {mix} }}"));
        let series = bay(&scratch, "timeseries");
        for flow in ["settled", "died", "harvested"] {
            assert!(series.sum(flow) > 0.0, "nothing {flow} with {mix} and agents = {agents}");
        }
        let summary = scratch.table("out/summary.csv");
        let changes =
            summary.with("plan", "wait").filter("change", |change| !change.is_empty()).numbers("change");
        assert!(changes.len() > 10 && changes.iter().all(|&change| change == 0.0), "{mix}: {changes:?}");
        let plot = scratch.table("out/timeseries.csv").with("area", "Plot");
        assert_eq!(plot.with("plan", "rock").sum("harvested"), 0.0, "{mix}");
    }
}

#[test]
fn the_monthly_methods_give_the_same_bytes_on_any_number_of_threads() {
    for mix in [MIXES[1], MIXES[3]] {
        let scratch = Scratch::new();
        scratch.extend("bay.toml", &format!("{BUSY}agents = 'all'\nparameters = {{ {mix} }}"));
        for threads in ["1", "3"] {
            scratch.run("bay.toml", threads, &["--threads", threads]);
        }
        for file in ["timeseries.csv", "services.csv", "fleet.csv", "ledger.csv"] {
            assert!(scratch.bytes(&format!("1/{file}")) == scratch.bytes(&format!("3/{file}")), "{file}");
        }
    }
}

#[test]
fn methods_that_cannot_go_together_are_refused_with_the_place_and_the_fix() {
    let pine = "recruitment.method = 'spawners-and-shell'\ngrowth.method = 'von-bertalanffy'";
    let all_of_pine = format!("{pine}\nmortality.method = 'lorenzen'");
    let lasting = format!("materials.shell.dissolution = 0\n{all_of_pine}\nshell.method = 'monthly'");
    for (settings, fix) in [
        ("mortality.method = 'stages'", "set growth.method = \"von-bertalanffy\""),
        (pine, "set mortality.method = \"lorenzen\""),
        (&all_of_pine, "set shell.method = \"monthly\""),
        (&lasting, "a rate above zero"),
        ("disease.outbreak.method = 'density'", "set disease.method = \"bonamia\""),
        ("recruitment.method = 'surface'\nlarvae.outside_supply = 1", "set larvae.outside_supply = 0"),
        ("recruitment.method = 'constant'\nsettlement.method = 'off'", "set settlement.method = \"surface\""),
        ("mortality.seasonal.swing = 2", "lower the swing"),
        ("harvest.method = 'quota'", "add a [fleet]"),
    ] {
        let scratch = Scratch::new();
        scratch.extend("bay.toml", &format!("[parameters]\n{settings}"));
        scratch.spatfall(&["run", "bay.toml"]).refused(&["bay.toml:3", fix]);
    }
    let short = "fleet.season = [{ from = '05-02', until = '05-30' }]\nparameters.harvest.method = 'quota'";
    Scratch::new()
        .extend("bay.toml", short)
        .spatfall(&["run", "bay.toml"])
        .refused(&["bay.toml:2", "whole months"]);
}

#[test]
fn the_manuals_choice_of_methods_runs_with_no_larvae() {
    let scratch = run(&code_blocks("docs/methods.md", "toml")[0]);
    assert!(bay(&scratch, "timeseries").sum("settled") > 0.0);
    assert_eq!(scratch.table("out/ledger.csv").with("ledger", "larvae").sum("released"), 0.0);
}

#[test]
fn a_southern_year_is_the_northern_one_six_months_on() {
    let methods = "growth.method = 'seasonal-von-bertalanffy', mortality.method = 'seasonal', disease.method = 'bonamia', \
                   predation.method = 'off', settlement.method = 'off'";
    let [north, south] = [("northern", "01"), ("southern", "07")].map(|(hemisphere, month)| {
        run(&format!(
            "start = 2021-{month}-01\nend = 2022-{month}-01\nparameters = {{ {methods}, calendar.hemisphere = '{hemisphere}' }}"
        ))
    });
    for column in ["mean_height_mm", "died"] {
        assert_eq!(bay(&north, "timeseries").numbers(column), bay(&south, "timeseries").numbers(column));
    }
    let warns = |scratch: &Scratch| scratch.read("out/run.json").contains("set calendar.hemisphere");
    assert_eq!([warns(&north), warns(&south)], [false, true]);
}

/// A reef that is given steady recruits for long enough is the unfished reef, at which the curve gives as many.
#[test]
fn spawners_and_shell_give_the_unfished_reef_its_own_recruits() {
    let (mut alive, mut oysters, mut dead_m2) = (100.0, Vec::new(), 0.0);
    for age in 1..=150 {
        let height_mm = 90.0 * (1.0 - (-0.1 * f64::from(age)).exp());
        oysters.push(format!("{{ height = '{height_mm} mm', density = '{alive} /m2' }}"));
        let dead = alive * (1.0 - (-9.0 / height_mm).exp());
        dead_m2 += dead * 1.6e-6 * height_mm * 2.71 * height_mm.powf(0.71);
        alive -= dead;
    }
    // Each month's dead stay as boxes with a half-life of 137 days, and then as cultch that decays at 0.23 a year.
    let months =
        [std::f64::consts::LN_2 * 30.4375 / 137.0, 0.23 / 12.0].map(|rate| 1.0 / (1.0 - (-rate).exp()));
    let cultch_kg = 2.0 * dead_m2 * (0.72 * months[0] + 0.4 * months[1]) / 0.16;
    for shell in [1.0, 0.5] {
        let scratch = run(&format!(
            "start = 2020-06-01\nreef = [{{ name = 'Bar', where = {{ at = [-84.89, 29.71], area = '1 ha' }}, \
                 cultch = '{} kg/m2', oysters = [{}] }}]\n[parameters]\n\
             growth.method = 'von-bertalanffy'\nmortality.method = 'lorenzen'\nshell.method = 'monthly'\n\
             recruitment = {{ method = 'spawners-and-shell', rate = 1200, spawners-and-shell.compensation = 8 }}\n\
             boxes.least_height = 0\nlarvae.year_to_year = 0\nsettlement.silted_relief = 0\n\
             materials.shell.dissolution = 0.23",
            shell * cultch_kg,
            oysters.join(", ")
        ));
        let june = bay(&scratch, "timeseries").with("date", "2020-07-01");
        // June has 2.3257 times the mean month's settlement.
        assert_near(june.mean("settled") / june.mean("area_m2"), 100.0 * 2.3257 * shell, 0.01);
    }
}

#[test]
fn an_outbreak_crosses_a_dense_bed_and_dies_out_on_a_sparse_one() {
    let toll_per_oyster = |per_m2: f64| {
        let scratch = run(&format!(
            "species = 'foveaux'\nend = 2026-05-01\nreplicates = 1\n\
             bay = {{ cell = '2 km', outline = {{ west = -85.1, south = 29.5, east = -84.9, north = 29.7 }} }}\n\
             reef = [{{ name = 'Bed', where = {{ west = -85.1, south = 29.5, east = -84.9, north = 29.7 }}, \
                 oysters = [{{ height = '80 mm', density = '{per_m2} /m2' }}] }}]\n\
             [parameters]\ndisease.outbreak.method = 'density'\ndisease.bonamia.hazard = 0\nrecruitment.rate = 0"
        ));
        let series = bay(&scratch, "timeseries");
        series.sum("died_bonamia") / (per_m2 * series.mean("area_m2"))
    };
    // It starts on a hundredth of the bed, and the threshold is 1.2 on a square metre.
    let [sparse, dense] = [0.3, 15.0].map(toll_per_oyster);
    assert!(sparse > 0.0 && sparse < 0.03 && dense > 0.6, "{sparse}, {dense}");
}
