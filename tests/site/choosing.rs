//! What is chosen, and what is said of it.

use crate::support::{Scratch, assert_near, code_blocks};
use crate::{site, strait};

#[test]
fn the_chosen_plan_is_within_2_percent_of_the_best_that_the_full_model_finds_among_all() {
    let scratch = strait();
    site(&scratch, "sited", &[]).done();
    let (candidates, chosen) = (scratch.table("sited/candidates.csv"), scratch.table("sited/sites.csv"));
    let [lons, areas, costs] = ["lon", "area_m2", "cost_usd"].map(|column| candidates.numbers(column));
    let members = |set: usize| (0..5).filter(move |site| set >> site & 1 == 1);
    let plan = |set: usize| {
        let planting = |at: usize| {
            let place = format!("{{ at = [{}, 29.704], area = '{} m2' }}", lons[at], areas[at]);
            format!(
                "{{ name = '{at}', where = {place}, date = 2020-03-01, material = 'limestone', amount = '200 yd3/acre' }}"
            )
        };
        format!(
            "[[plan]]\nname = '{set}'\nplant = [{}]\n",
            Vec::from_iter(members(set).map(planting)).join(", ")
        )
    };
    let affordable = (1..32).filter(|&set| members(set).map(|at| costs[at]).sum::<f64>() <= 150_000.0);
    scratch.write("all.toml", format!("extends = 'bay.toml'\n{}", String::from_iter(affordable.map(plan))));
    scratch.run("all.toml", "all", &[]);

    let gains = scratch.table("all/summary.csv").with("metric", "mean_market_oysters");
    let is_chosen = |at: &usize| chosen.texts("site").contains(&candidates.texts("site")[*at]);
    let ours = gains
        .with("plan", &(0..5).filter(is_chosen).map(|at| 1 << at).sum::<usize>().to_string())
        .sum("change");
    let mut all = gains.numbers("change");
    all.sort_by(|a, b| b.total_cmp(a));
    println!("of {} plans, the chosen one has {:.2}% of the best gain", all.len() - 1, 100.0 * ours / all[0]);
    assert!(all.len() > 15 && all[all.len() / 2] < 0.9 * all[0], "the choice must matter: {all:?}");
    assert!(ours >= 0.98 * all[0], "{ours} of {all:?}");
}

#[test]
fn the_written_plan_runs_anywhere_and_gives_the_confirmed_gain_at_the_stated_cost() {
    let scratch = strait();
    let found =
        site(&scratch, "deep/sited", &["site.mobilisation=1000 usd", "water.mixing=4 m2/s", "larvae=1000"])
            .done()
            .json();
    scratch.run("deep/sited/plan.toml", "again", &[]);
    let summary = scratch.table("again/summary.csv").with("plan", "sited");
    assert_near(
        summary.with("metric", "mean_market_oysters").sum("change"),
        found["gain"].as_f64().unwrap(),
        0.05,
    );
    assert_eq!(scratch.json("again/run.json")["scenario"]["water"]["mixing"], "4 m2/s");

    let sites = scratch.table("deep/sited/sites.csv");
    let [areas, hauls] = ["area_m2", "haul_km"].map(|column| sites.numbers(column));
    let cost = |(m2, km): (&f64, &f64)| 1000.0 + m2 / 4046.856 * 200.0 * 0.764_555 * (90.0 + 2.0 * km);
    let usd: f64 = areas.iter().zip(&hauls).map(cost).sum();
    assert!(usd <= 150_000.0);
    // The yardsticks cost the same.
    let stated = scratch.table("deep/sited/comparison.csv").numbers("cost_usd");
    for stated in
        stated.into_iter().chain([sites.sum("cost_usd"), summary.with("metric", "cost_usd").sum("mean")])
    {
        assert_near(stated, usd, 1e-5);
    }
    assert_eq!(scratch.json("deep/sited/sites.geojson")["features"].as_array().unwrap().len(), sites.len());
    let curve = scratch.table("deep/sited/budgets.csv").numbers("gain");
    assert!(curve.is_sorted() && curve[0] < curve[3], "{curve:?}");
}

#[test]
fn a_scarce_material_is_used_up_and_no_more() {
    let scratch = strait();
    let materials = "site.material=[{ name = 'limestone', amount = '200 yd3/acre', cost = '1 usd/m3', supply = '800 m3' }, \
                     { name = 'concrete', amount = '200 yd3/acre', cost = '300 usd/m3' }]";
    site(&scratch, "sited", &[materials]).done();
    let cheap = scratch.table("sited/sites.csv").with("material", "limestone").sum("volume_m3");
    assert!((700.0..=800.0).contains(&cheap), "{cheap}");
}

#[test]
fn benefits_are_weighted_and_they_and_the_cost_are_discounted() {
    let scratch = strait();
    let sets = ["site.objective={ shell = 2 }", "site.date=1 y", "site.budget=1e7"];
    let plain = site(&scratch, "plain", &sets).done().json();
    let discounted =
        site(&scratch, "discounted", &[&sets[..], &["site.discount=10%"]].concat()).done().json();
    let shell =
        scratch.table("plain/benefits.csv").with("plan", "sited").with("metric", "cultch_kg").sum("gain");
    assert_near(plain["gain"].as_f64().unwrap(), 2.0 * shell, 1e-6);
    assert_near(discounted["gain"].as_f64().unwrap(), 2.0 * shell / 1.1_f64.powi(3), 1e-3);
    let costs = scratch.table("discounted/comparison.csv");
    assert_near(costs.sum("discounted_cost_usd"), costs.sum("cost_usd") / 1.1, 1e-3);
}

#[test]
fn a_cautious_objective_is_that_quantile_of_the_confirming_replicates() {
    let scratch = strait();
    let found = site(&scratch, "sited", &["site.quantile=0", "replicates=3"]).done().json();
    let gains = scratch.table("sited/gains.csv").with("plan", "sited").numbers("gain");
    assert!(gains[0] != gains[1]);
    assert_near(found["gain"].as_f64().unwrap(), gains.into_iter().fold(f64::INFINITY, f64::min), 1e-6);
}

#[test]
fn it_says_so_if_no_planting_pays() {
    let scratch = strait();
    for (out, set) in [("dear", "site.worth=0.0001 usd"), ("barren", "parameters.settlement.method=off")] {
        let found = site(&scratch, out, &[set]).done().json();
        assert!(
            found["pays"] == false && found["answer"][0].as_str().unwrap().starts_with("No planting pays"),
            "{found}"
        );
        assert_eq!(scratch.table(&format!("{out}/sites.csv")).len(), 0);
    }
    scratch.spatfall(&["render", "barren"]).done();
}

#[test]
fn plantings_that_are_closed_keep_oysters_that_the_fleet_would_take() {
    let scratch = strait();
    let landed = |out: &str, set: &str| {
        let found = site(&scratch, out, &["fleet={ vessels = 4 }", set]).done().json();
        let gain = scratch
            .table(&format!("{out}/benefits.csv"))
            .with("plan", "sited")
            .with("metric", "harvested_oysters");
        let hoped = scratch.table(&format!("{out}/candidates.csv")).sum("benefit_per_usd");
        [gain.sum("gain"), found["gain"].as_f64().unwrap(), hoped]
    };
    let [open, closed] = [landed("open", "site.closed=false"), landed("closed", "site.closed=true")];
    assert!(open[0] > closed[0] && open[1] < closed[1] && open[2] < closed[2], "{open:?} {closed:?}");
}

#[test]
fn any_number_of_threads_gives_the_same_files() {
    let scratch = strait();
    for threads in ["1", "3"] {
        scratch
            .spatfall(&["site", "bay.toml", "--budget", "$100,000", "--threads", threads, "--out", threads])
            .done();
    }
    scratch.assert_same_results("1", "3");
    assert!(scratch.read("1/report.html").contains("Where a dollar does most"));
}

#[test]
fn the_manuals_scenario_is_understood() {
    let scratch = Scratch::new();
    scratch.write("plant.toml", &code_blocks("docs/siting.md", "toml")[0]);
    scratch
        .spatfall(&["site", "plant.toml", "--budget", "10", "--set", "bay.cell=400 m"])
        .refused(&["too small for one site", "with shell at 200"]);
}
