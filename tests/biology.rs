//! What an oyster biologist would expect to see. `--nocapture` prints the figures of docs/validation.md.

mod support;

use support::{Scratch, Table};

const GULF: &str = "[13.9, 15.3, 19.0, 22.2, 26.1, 29.2, 30.1, 30.1, 28.5, 24.6, 19.2, 15.5]";
/// 14.5 C with a swing of 12, warmest in late July.
const MID_ATLANTIC: &str = "[2.7, 3.4, 6.9, 12.9, 18.9, 23.9, 26.4, 25.7, 21.8, 16.1, 9.9, 5.0]";
const DENSE: &str = r#"cultch = "15 kg/m2"
oysters = [{ height = ["25 mm", "75 mm"], density = "290 /m2" }, { height = ["75 mm", "100 mm"], density = "36 /m2" }]"#;
const NO_SPAWNING: &str = "parameters.spawning.method = 'off'";

/// A 2 ha reef in a closed bay of 430 ha.
struct Bay<'a> {
    start: &'a str,
    years: u32,
    temperature: &'a str,
    salinity: f64,
    reef: &'a str,
    /// Keys for the top of the scenario.
    more: &'a str,
}

const USUAL: Bay =
    Bay { start: "2020-01-01", years: 4, temperature: GULF, salinity: 18.0, reef: DENSE, more: "" };

impl Bay<'_> {
    /// The reef's rows of `timeseries.csv`.
    fn run(&self) -> Table {
        let Self { start, years, temperature, salinity, reef, more } = self;
        let end = format!("{}{}", 2020 + years, &start[4..]);
        let scenario = format!(
            "start = {start}\nend = {end}\nreplicates = 1\n{more}\n[water]\ntemperature = {temperature}\n\
             salinity = {salinity}\n[[reef]]\nname = 'Bar'\nwhere = {{ at = [-84.89, 29.71], area = '2 ha' }}\n{reef}"
        );
        let scratch = Scratch::new();
        scratch.extend("bay.toml", &scenario).run("bay.toml", "out", &[]);
        scratch.table("out/timeseries.csv").with("area", "Bar")
    }
}

/// The share of a column's total that falls in some months. A row counts the month before its date.
fn share_in(rows: &Table, column: &str, months: std::ops::RangeInclusive<u32>) -> f64 {
    let counted = |date: &str| (date[5..7].parse::<u32>().unwrap_or(0) + 10) % 12 + 1;
    rows.filter("date", |date| months.contains(&counted(date))).sum(column) / rows.sum(column)
}

fn last(rows: &Table, column: &str) -> f64 {
    rows.numbers(column)[rows.len() - 1]
}

#[test]
fn spat_reach_market_size_in_15_to_24_months_in_the_gulf_and_about_three_years_in_the_mid_atlantic() {
    let reef = "cultch = '5 kg/m2'\noysters = [{ height = '2 mm', density = '500 /m2' }]";
    let months = |bay: Bay| bay.run().numbers("mean_height_mm").iter().position(|&height| height >= 76.0);
    let gulf = Bay { start: "2020-07-01", salinity: 20.0, reef, more: NO_SPAWNING, ..USUAL };
    let more = &format!("{NO_SPAWNING}\nspecies = 'eastern-atlantic'");
    let atlantic = months(Bay { temperature: MID_ATLANTIC, salinity: 15.0, more, ..gulf }).unwrap();
    let gulf = months(gulf).unwrap();
    println!("months to a mean height of 76 mm: Gulf {gulf}, mid-Atlantic {atlantic}");
    assert!((15..=24).contains(&gulf) && (30..=42).contains(&atlantic));
}

#[test]
fn spat_fall_in_the_warm_months() {
    let gulf = USUAL.run();
    let atlantic = Bay { temperature: MID_ATLANTIC, more: "species = 'eastern-atlantic'", ..USUAL }.run();
    let shares = [share_in(&gulf, "settled", 5..=10), share_in(&atlantic, "settled", 6..=9)];
    println!("spatfall: Gulf, May to October, and mid-Atlantic, June to September: {shares:.2?}");
    assert!(shares.iter().all(|&share| share > 0.8));
    assert_eq!(share_in(&gulf, "settled", 1..=3), 0.0);
}

#[test]
fn dermo_kills_in_late_summer_and_more_in_salty_water() {
    let reef = "cultch = '10 kg/m2'\noysters = [{ height = '60 mm', density = '100 /m2' }]";
    let more =
        &format!("{NO_SPAWNING}\nparameters.start.dermo_prevalence = 0\nparameters.predation.method = 'off'");
    let runs = [8.0, 14.0, 20.0, 28.0].map(|salinity| Bay { years: 2, salinity, reef, more, ..USUAL }.run());
    let killed = runs.each_ref().map(|rows| rows.sum("died_dermo") / 2e6);
    let late_summer = share_in(&runs[2], "died_dermo", 7..=10);
    println!(
        "killed by Dermo in two years at salinity 8, 14, 20, 28: {killed:.3?}; July to October: {late_summer:.2}"
    );
    assert!(killed.windows(2).all(|pair| pair[1] > 1.2 * pair[0]) && killed[0] < 0.01 && killed[3] > 0.2);
    assert!(late_summer > 2.0 / 3.0);
}

#[test]
fn nothing_lives_in_the_mouth_of_the_river() {
    let scratch = Scratch::new();
    let scenario = format!(
        "extends = 'apalachicola'\nend = 2018-01-01\nreplicates = 2\nagents = 500\nlarvae = 20\nplan = []\n\
         parameters.larvae.outside_supply = 100\nparameters.predation.method = 'off'\n\
         [[reef]]\nname = 'Mouth'\nwhere = {{ at = [-84.980, 29.727], area = '100 m2' }}\n{DENSE}\n\
         [[reef]]\nname = 'Cat Point'\nwhere = {{ at = [-84.878, 29.716], area = '2 ha' }}\n{DENSE}"
    );
    scratch.write("mouth.toml", scenario).run("mouth.toml", "out", &[]);
    let end = scratch.table("out/timeseries.csv").with("date", "2018-01-01");
    let live = |reef| {
        ["spat_per_m2", "seed_per_m2", "market_per_m2"].map(|class| end.with("area", reef).mean(class))
    };
    let [mouth, cat_point] = ["Mouth", "Cat Point"].map(|reef| live(reef).iter().sum::<f64>());
    println!("oysters per m2 after three years: river's mouth {mouth:.1e}, Cat Point {cat_point:.0}");
    assert!(mouth < 0.01 && cat_point > 50.0);
}

#[test]
fn a_dense_unfished_reef_in_good_water_lasts_fifty_years() {
    for (species, temperature, salinity) in [("gulf", GULF, 18.0), ("atlantic", MID_ATLANTIC, 14.0)] {
        let more = &format!("species = 'eastern-{species}'");
        let rows = Bay { years: 50, temperature, salinity, more, ..USUAL }
            .run()
            .filter("date", |date| date > "2060");
        let [market, cultch] = ["market_per_m2", "cultch_kg_per_m2"].map(|column| rows.mean(column));
        println!("{species}, years 41 to 50: {market:.0} market oysters and {cultch:.0} kg of cultch per m2");
        assert!((15.0..300.0).contains(&market) && cultch > 5.0);
    }
}

#[test]
fn a_reef_stripped_of_shell_does_not_come_back_even_beside_a_dense_one() {
    let reef = &format!(
        "cultch = '0.2 kg/m2'\noysters = [{{ height = '50 mm', density = '1 /m2' }}]\n\
         [[reef]]\nname = 'Dense'\nwhere = {{ at = [-84.893, 29.712], area = '2 ha' }}\n{DENSE}"
    );
    let rows = Bay { years: 30, reef, ..USUAL }.run();
    let [market, cultch] = ["market_per_m2", "cultch_kg_per_m2"].map(|column| last(&rows, column));
    println!("stripped, after 30 years: {market:.1e} market oysters and {cultch:.1e} kg of cultch per m2");
    assert!(rows.sum("settled") > 0.0 && market < 0.1 && cultch < 0.2);
}

#[test]
fn oysters_starve_in_water_too_silty_to_filter() {
    let scratch = Scratch::new();
    scratch.extend("silt.toml", "end = 2022-05-01\nwater.particulates = '5000 mg/L'").run(
        "silt.toml",
        "out",
        &[],
    );
    let rows = scratch.table("out/timeseries.csv").with("area", "Bar").with("replicate", "1");
    assert!(rows.sum("died_starvation") > 0.3 * rows.sum("died"));
    assert!(last(&rows, "seed_per_m2") + last(&rows, "market_per_m2") < 0.01);
}

#[test]
fn a_crowd_grows_more_slowly() {
    let height = |density: u32, crowding: &str| {
        let reef = &format!("oysters = [{{ height = '50 mm', density = '{density} /m2' }}]");
        let more = &format!(
            "{NO_SPAWNING}\nparameters.disease.method = 'off'\nparameters.crowding.method = '{crowding}'"
        );
        last(&Bay { years: 1, reef, more, ..USUAL }.run(), "mean_height_mm")
    };
    let heights = [10, 300, 3000].map(|density| height(density, "depletion") / height(density, "off"));
    assert!(heights[0] > 0.99 && heights[1] < 0.99 && heights[2] < 0.9, "{heights:?}");
}
