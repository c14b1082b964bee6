//! The charts and maps of a siting's report.

use glam::Vec2;
use spatfall_assessment::Chart;
use spatfall_spatial_grid::Grid;

use super::files::{curve, on_cells};
use super::{Sited, Trial, answer};

/// The columns and rows of a map, in the shape of a chart's axes.
const PIXELS: [usize; 2] = [200, 117];

/// Values of the wet cells, on a window that keeps the bay's shape.
fn map(grid: &Grid, title: &str, unit: &str, values: &[f64]) -> Chart {
    let extent = Vec2::new(grid.columns() as f32, grid.rows() as f32) * grid.cell_m();
    let pixels = Vec2::from(PIXELS.map(|count| count as f32));
    let centre = |column: usize, row: usize| {
        0.5 * extent
            + (Vec2::new(column as f32, row as f32) + 0.5 - 0.5 * pixels) * (extent / pixels).max_element()
    };
    let x: Vec<f64> = (0..PIXELS[0]).map(|column| grid.to_lon_lat(centre(column, 0))[0]).collect();
    let y: Vec<f64> = (0..PIXELS[1]).map(|row| grid.to_lon_lat(centre(0, row))[1]).collect();
    let cells: Vec<_> = (0..PIXELS[1])
        .flat_map(|row| (0..PIXELS[0]).map(move |column| grid.cell_at(centre(column, row))))
        .collect();
    let shown = |value: f64| format!("{value:.3e}").parse().unwrap_or(f64::NAN);
    Chart::new(title, "Longitude", "Latitude")
        .heat(unit, &x, &y, cells.iter().map(|cell| cell.map_or(f64::NAN, |cell| shown(values[cell]))))
        .with_land(cells.iter().map(Option::is_none))
}

pub fn charts(sited: &Sited) -> Vec<Chart> {
    let (grid, unit) = (sited.study.bay().0, answer::unit(sited));
    let places = |trial: &Trial| {
        Vec::from_iter(trial.plantings.iter().map(|planting| planting.parts(sited.siting).0.at.into()))
    };
    let [(_, chosen), (_, index), _] = sited.rivals();
    let points = || {
        [(0.0, 0.0, 0.0, 0.0)]
            .into_iter()
            .chain(curve(sited).into_iter().map(|(usd, _, gain)| (usd, gain.value, gain.low, gain.high)))
    };
    let spent_usd = super::plans::cost_usd(&chosen[0].plantings, sited.siting);
    let budgets = Chart::new("What other budgets buy", "The budget, dollars", &format!("Added {unit}"))
        .caption("Each point is a plan that the full model has run. The band is its 90% interval.")
        .line("sited", points().map(|(usd, gain, ..)| (usd, gain)))
        .band("sited", points().map(|(usd, _, low, high)| (usd, low, high)))
        .points("sited", points().skip(1).map(|(usd, gain, ..)| (usd, gain)));
    let budgets = sited.rivals()[1..].iter().fold(budgets, |chart, (name, trials)| {
        chart.points(name, [(spent_usd, sited.estimate(|rows| sited.gain(trials, rows)).value)])
    });
    vec![
        budgets,
        map(grid, "Where a dollar does most", "Benefit for a dollar", &on_cells(sited, |each| each.per_usd))
            .points("chosen", places(&chosen[0]))
            .caption(format!("In {unit}, for one planting alone, under the stand-in. White water has no candidate.")),
        map(grid, "How often each site is chosen", "Share of the replicates", &on_cells(sited, |each| each.chosen_share))
            .caption("The search is made again for each of its replicates alone. A site that is seldom chosen has rivals about as good."),
        map(grid, "The suitability index", "From 0 to 1", &sited.suitability)
            .points("chosen by the index", places(&index[0]))
            .caption("It knows only salinity, as the mean of each year's index."),
    ]
}
