//! What the report says.

use jiff::civil::date;

use crate::folder::{Folder, plan};

fn assert_says(page: &str, phrases: &[&str]) {
    let words = &page[page.find("<body>").unwrap()..page.find("<img").unwrap()];
    for phrase in phrases {
        assert!(page.contains(phrase), "no {phrase:?} in the page that starts:\n{words}");
    }
}

#[test]
fn a_clear_gain_is_given_with_its_range_share_and_cost() {
    assert_says(
        &Folder::default().report(),
        &[
            "“rock” adds 3,000 market oysters by 1 March 2020.",
            "+1,200 to +4,800",
            "beat no action in 5 of 5 replicates",
            "ends with 10,000, so the gain is 30%",
            "costs $6,000, or $2.00 for each added oyster",
        ],
    );
}

#[test]
fn no_gain_is_claimed_when_the_range_spans_zero() {
    let plans = vec![plan("rock", 6000.0, &[-2000.0, -1000.0, 3000.0, 5000.0, 10_000.0])];
    let page = Folder { plans, ..Folder::default() }.report();
    assert_says(
        &page,
        &["No plan clearly adds market oysters", "−1,800 to +9,000", "3 of 5", "no clear gain"],
    );
    for claim in ["” adds", "the gain is", "$2.00"] {
        assert!(!page.contains(claim), "{claim}");
    }
}

#[test]
fn a_gain_at_the_end_does_not_hide_years_spent_behind() {
    let mut folder = Folder::default();
    folder.plans[0].on_the_way = [-700.0, 40.0];
    assert_says(
        &folder.report(),
        &["holds 700 fewer market oysters than with no action", "the fleet lands 40 more oysters"],
    );
}

#[test]
fn a_loss_is_called_a_loss() {
    let plans = vec![plan("rock", 6000.0, &[-500.0; 5])];
    assert_says(
        &Folder { plans, ..Folder::default() }.report(),
        &["No plan adds market oysters", "changes by −500."],
    );
}

#[test]
fn a_sure_gain_is_named_even_if_an_unsure_plan_has_the_higher_mean() {
    let plans = vec![
        plan("gamble", 1.0, &[-2000.0, -1000.0, 3000.0, 5000.0, 10_000.0]),
        plan("sure", 1.0, &[500.0; 5]),
    ];
    assert_says(
        &Folder { plans, ..Folder::default() }.report(),
        &[
            "“sure” adds 500 market oysters",
            "“gamble” has a higher mean, +3,000, but its range includes zero",
        ],
    );
}

#[test]
fn the_runner_up_and_the_best_value_are_named() {
    let mut folder = Folder::default();
    folder.plans.insert(0, plan("shell", 750.0, &[1500.0; 5]));
    assert_says(
        &folder.report(),
        &[
            "“rock” adds 3,000 market oysters by 1 March 2020, with no clear lead over “shell”.",
            "Next is “shell”, at +1,500; it was behind in 4 of 5 replicates",
            "is $0.50, under “shell”",
        ],
    );
}

#[test]
fn a_plan_adds_the_most_only_if_it_leads_over_the_whole_range() {
    let mut folder = Folder::default();
    folder.plans.push(plan("shell", 6000.0, &[900.0, 1900.0, 2900.0, 3900.0, 4900.0]));
    assert_says(&folder.report(), &["“rock” adds the most market oysters: 3,000", "behind in 5 of 5"]);
}

#[test]
fn one_replicate_gets_a_caution_and_no_range() {
    let page = Folder { replicates: 1, plans: vec![plan("rock", 6.0, &[3.0])], ..Folder::default() }.report();
    assert_says(
        &page,
        &["In one replicate, “rock” adds 3 market oysters", "cannot tell an effect from luck"],
    );
    assert!(!page.contains("percentile") && !page.contains("The range"));
}

#[test]
fn without_plans_the_report_gives_the_stock() {
    let page = Folder { plans: vec![], ..Folder::default() }.report();
    assert_says(&page, &["With no action, the bay holds 10,000 market oysters", "no plan to compare"]);
}

#[test]
fn a_bay_without_reefs_has_a_report_that_says_so() {
    let page = Folder { plans: vec![], has_reef: false, ..Folder::default() }.report();
    assert_says(&page, &["holds 0 market oysters", "No oysters died.", "No oysters are alive at the end."]);
}

#[test]
fn a_run_of_two_days_has_days_on_its_axes() {
    let page = Folder { end: date(2020, 1, 3), ..Folder::default() }.report();
    assert_says(&page, &["by 3 January 2020", "\n2 Jan\n"]);
}

#[test]
fn deaths_are_summed_over_the_run_by_cause() {
    let page = Folder::default().report();
    let dermo = page.split("<tr>").find(|row| row.contains(">Dermo</th>")).unwrap();
    assert!(dermo.contains("<b>50</b>") && dermo.contains("<b>25%</b>"), "{dermo}");
}

#[test]
fn users_text_stays_text() {
    let name = "<script>alert(\"x\")</script> & {{ 7*7 }}\u{7}";
    let plans = vec![plan("=SUM(A1), \"><script>", 1.0, &[1.0; 5]), plan("../</svg>&amp;", 1.0, &[2.0; 5])];
    let page = Folder { name: name.to_owned(), plans, ..Folder::default() }.report();
    // The page's own are the map's data, the map and the controls.
    assert_eq!([page.matches("<script").count(), page.matches("</script").count()], [3, 3]);
    let body = &page[page.find("<body>").unwrap()..page.find("<script").unwrap()];
    assert_eq!(body.matches("<svg").count(), body.matches("</svg>").count());
    assert_says(&page, &["&lt;script&gt;alert(", " &amp; {{ 7*7 }}", "=SUM(A1), &quot;&gt;", "&amp;amp;"]);
}

#[test]
fn the_report_asks_for_no_other_file() {
    // The browser's tests see that the scripts ask for nothing.
    let page = Folder::default().report();
    let (page, mut links) = (&page[page.find("<body>").unwrap()..page.find("<script").unwrap()], 0);
    for opening in ["src=\"", "href=\"", "url(", "@import"] {
        for link in page.split(opening).skip(1) {
            assert!(link.starts_with("data:") || link.starts_with('#'), "{}", &link[..40]);
            links += 1;
        }
    }
    assert!(links > 0);
}

#[test]
fn every_one_of_many_plans_is_in_the_table() {
    let plans = (1..=12).map(|n| plan(&format!("site {n}."), 1.0, &[f64::from(n); 5])).collect();
    let page = Folder { plans, ..Folder::default() }.report();
    let table = &page[page.find("class=\"comparison\"").unwrap()..];
    let places: Vec<usize> = (1..=12).rev().map(|n| table.find(&format!("site {n}.")).unwrap()).collect();
    assert!(places.is_sorted() && places[11] < table.find("</table>").unwrap());
    assert_says(&page, &["5 other plans"]);
}

#[test]
fn the_report_says_where_each_reefs_spat_came_from() {
    let report = Folder::default().report();
    assert!(report.contains("Basin</th><td>4,000</td><td>25%</td><td>0%</td><td>75%</td>"));
}
