//! Boxes, cultch, plantings and storms, each against its own arithmetic.

mod support;

use support::assert_near;
use support::reefs::{FROZEN, oysters, reef, run};

#[test]
fn half_the_boxes_fall_apart_in_four_and_a_half_months_and_become_cultch() {
    let scenario = format!("end = 2020-09-15\n{FROZEN}{}", reef("Bar", -84.89, "1 ha", "boxes = '100 /m2'"));
    let (_, rows) = run(&scenario, &["--set", "parameters.shell.method=off"]);
    let end = rows.with("area", "Bar").with("date", "2020-09-15");
    assert_near(end.sum("boxes_per_m2"), 50.0, 1e-4);
    // Fifty shells of 60 mm, at 40 g for each gram of tissue, scattered over a 17.5 kg layer.
    let loose_kg = 50.0 * 0.040 * (60.0_f64 / 76.0).powf(2.6);
    assert_near(end.sum("cultch_kg_per_m2"), 17.5 * (1.0 - (-loose_kg / 17.5).exp()), 1e-4);
}

#[test]
fn planted_shell_dissolves_and_rock_does_not_but_both_lose_their_freshness() {
    let plan = |material: &str| {
        format!(
            "[[plan]]\nname = '{material}'\nplant = [{{ name = 'Plot', where = {{ at = [-84.885, 29.705], area = '1 ha' }}, \
             date = 2020-05-31, material = '{material}', amount = '400 yd3/acre' }}]\n"
        )
    };
    let scenario = format!("end = 2023-06-01\n{FROZEN}{}{}", plan("fossil-shell"), plan("limestone"));
    let settings = [
        "shell.burial=0",
        "shell.uncovering=0",
        "shell.planting_loss=0.4",
        "shell.freshness_half_life=180",
        "materials.fossil-shell.dissolution=0.23",
    ];
    let (_, rows) =
        run(&scenario, &settings.map(|set| format!("--set=parameters.{set}")).each_ref().map(String::as_str));
    let at = |plan, date, column| rows.with("area", "Plot").with("plan", plan).with("date", date).sum(column);
    let left = |plan, column| at(plan, "2023-06-01", column) / at(plan, "2020-06-01", column);
    // 400 yd3/acre is 75.6 L/m2, of which 40% is lost, and a 25 L layer shows.
    assert_near(
        at("fossil-shell", "2020-06-01", "cultch_kg_per_m2"),
        1.1 * 25.0 * (1.0 - (-0.6 * 75.6_f64 / 25.0).exp()),
        1e-3,
    );
    assert_near(left("fossil-shell", "cultch_kg_per_m2"), (-0.23_f64 * 3.0).exp(), 1e-3);
    assert_eq!(left("limestone", "cultch_kg_per_m2"), 1.0);
    assert!(left("limestone", "esa_m2_per_m2") < 0.5);
    assert_eq!(at("no action", "2023-06-01", "cultch_kg_per_m2"), 0.0);
}

#[test]
fn a_low_reef_is_buried_sooner_than_a_tall_one() {
    let reefs = reef("Low", -84.895, "1 ha", "cultch = '2 kg/m2'")
        + &reef("Tall", -84.885, "1 ha", "cultch = '2 kg/m2'\nrelief = '30 cm'");
    let (_, rows) = run(&format!("end = 2023-05-01\n{FROZEN}{reefs}"), &[]);
    let left = |reef| rows.with("area", reef).with("date", "2023-05-01").sum("cultch_kg_per_m2");
    assert!(left("Low") < 0.5 * left("Tall"));
}

#[test]
fn a_storm_buries_a_low_reef_and_takes_its_own_depth_off_a_tall_one() {
    let stock = |relief: &str| format!("cultch = '7 kg/m2'\nrelief = '{relief}'\n{}", oysters(60, 10));
    let reefs = reef("Low", -84.895, "1 ha", &stock("0 cm")) + &reef("Tall", -84.885, "1 ha", &stock("1 m"));
    let scenario = format!("{FROZEN}water.change.storm = [{{ date = 2020-06-10, silt = '5 cm' }}]\n{reefs}");
    let (scratch, rows) = run(&scenario, &["--set", "parameters.shell.method=off"]);
    let on = |reef, date, column| rows.with("area", reef).with("date", date).sum(column);
    for reef in ["Low", "Tall"] {
        let left = (-0.05 / on(reef, "2020-06-01", "relief_m")).exp();
        for column in ["seed_per_m2", "cultch_kg_per_m2", "relief_m"] {
            assert_near(on(reef, "2020-07-01", column), left * on(reef, "2020-06-01", column), 1e-4);
        }
        assert_near(on(reef, "2020-07-01", "died_storm"), 1e5 * (1.0 - left), 1e-3);
    }
    assert!(on("Low", "2020-07-01", "seed_per_m2") < 0.1 && on("Tall", "2020-07-01", "seed_per_m2") > 9.5);
    assert!(scratch.table("out/ledger.csv").numbers("worst_daily_error").iter().all(|&error| error < 1e-5));
}

#[test]
fn half_the_oysters_last_nineteen_days_without_oxygen_at_20_c_and_five_at_30() {
    for (temperature, oxygen, end, left) in [(20, 0, 20, 50.0), (30, 0, 6, 50.0), (30, 3, 20, 100.0)] {
        let water = format!("water = {{ temperature = {temperature}, oxygen = '{oxygen} mg/L' }}");
        let scenario = format!(
            "end = 2020-05-{end:02}\n{water}\n{FROZEN}{}",
            reef("Bar", -84.89, "1 ha", &oysters(60, 100))
        );
        let rows = run(&scenario, &[]).1.with("area", "Bar");
        assert_near(rows.numbers("seed_per_m2")[1], left, 1e-3);
        assert_near(rows.sum("died_low_oxygen"), 1e4 * (100.0 - left), 1e-3);
    }
}
