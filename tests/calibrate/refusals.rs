//! What cannot be fitted or read is refused, with the fix.

use crate::support::Scratch;
use crate::{BAY, calibrate};

const SEEN: &str = "[[observed]]\nname = 'Seen'\nfile = 'seen.csv'\n";
const LIVE: &str = "site = 'site'\nquadrat = '1 m2'\nmeasures.live = 'live'\n";

fn refused(more: &str, words: &[&str]) {
    let scratch = Scratch::new();
    scratch
        .write("bay.toml", BAY)
        .write("seen.csv", "date,site,live,weight,sick\n2020-06-01,Rich,10,2,40\n2020-07-01,Poor,3,1,0\n");
    calibrate(&scratch, more, "out", &[]).refused(words);
}

#[test]
fn a_parameter_that_cannot_be_fitted_is_refused() {
    for (fit, words) in [
        ("'growth.intak'", &["fit.toml:2", "did you mean `growth.intake`"][..]),
        ("'growth.method'", &["names a method"]),
        ("'harvest.price'", &["as the scenario is read"]),
        ("'larvae.year_to_year'", &["average years"]),
        ("'larvae.outside_supply'", &["would start at 0", "start = "]),
        ("{ name = 'growth.intake', range = [0, 2] }", &["too small"]),
        ("{ name = 'growth.intake', range = [2, 3] }", &["not inside 2 to 3"]),
        ("['growth.intake', 'growth.intake']", &["twice"]),
    ] {
        refused(&format!("calibrate.fit = {fit}\n{SEEN}{LIVE}"), words);
    }
}

#[test]
fn observations_that_cannot_be_read_surely_are_refused() {
    refused("", &["has no observations", "[[observed]]"]);
    refused(&format!("calibrate.fit = 'growth.intake'\n{SEEN}{LIVE}withhold = true"), &["nothing to fit to"]);
    let planted = "plan = [{ name = 'rock', plant = { name = 'Plot', where = { at = [-84.893, 29.71], area = '1 ha' }, \
                   date = 2020-02-01, material = 'limestone', amount = '2 in' } }]";
    refused(&format!("{planted}\n{SEEN}{LIVE}area = 'Plot'"), &["plan = \"rock\""]);
    for (keys, words) in [
        (&format!("{LIVE}area = 'Bar {{site}}'")[..], &["no reef, zone or planting \"Bar Rich\""][..]),
        (&format!("{LIVE}withhold.sites = ['Por']"), &["no site \"Por\"", "Poor"]),
        (&format!("{LIVE}withhold.treatments = [1]"), &["treatment = "]),
        (&format!("{LIVE}from = 2021-01-01"), &["no observation from"]),
        ("site = 'site'\nmeasures.live = 'live'", &["quadrat = "]),
        ("site = 'site'\nmeasures.live = 'alive'", &["\"alive\"", "seen.csv"]),
        ("site = 'site'\nquadrat = '1 m2'\nmeasures.cultch = 'weight'", &["unit = \"kg\""]),
        ("site = 'site'\nmeasures.dermo = 'sick'", &["more than the whole", "\"%\""]),
        ("site = 'site'", &["nothing is named"]),
        ("landings = 'live'", &["no [fleet]"]),
    ] {
        refused(&format!("{SEEN}{keys}"), words);
    }
}
