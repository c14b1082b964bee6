//! Reefs, zones and plantings, cut into the patches that the model simulates.

use std::collections::BTreeMap;

use geo::{InteriorPoint, MultiPolygon};
use spatfall_ecs_model::{Area, Patch};
use spatfall_larval_transport::Neighbourhoods;
use spatfall_spatial_grid::{Grid, overlay};

use super::names::{self, BAY, Names};
use super::shore::Shore;
use super::{Log, shapes};
use crate::InputError;
use crate::document::{Node, Table};
use crate::figures::{area, plain};
use crate::scenario::{AreaKind, Outline};

/// The named areas so far. An area's index is its place in the setup, where the bay comes first.
pub(super) struct Areas<'a> {
    names: Names,
    drawn: Vec<Drawn<'a>>,
    /// Whether a planting is the home of its ground, in place of the reef under it.
    plantings_are_homes: bool,
}

/// An area as the scenario draws it.
pub(super) struct Drawn<'a> {
    pub name: String,
    pub outline: Outline,
    /// What lies on it at the start, if it is a reef.
    pub stock: Option<usize>,
    /// Where it is written.
    pub node: &'a Node,
}

/// The areas as the model has them.
pub(super) struct Ground {
    pub patches: Vec<Patch>,
    pub areas: Vec<Area>,
    pub outlines: Vec<Outline>,
}

impl<'a> Areas<'a> {
    pub fn new(bay: &'a Node) -> Self {
        let whole = Drawn {
            name: BAY.to_owned(),
            outline: Outline { kind: AreaKind::Bay, shape: MultiPolygon::empty() },
            stock: None,
            node: bay,
        };
        Self {
            names: Names::new("reefs, zones and plantings", Some(BAY)),
            drawn: vec![whole],
            plantings_are_homes: true,
        }
    }

    /// Adds an area whose name is new, and returns its index.
    pub fn add(&mut self, area: Drawn<'a>) -> Result<usize, InputError> {
        let named_at = area.node.entry("name").map_or(area.node, |entry| &entry.node);
        self.names.claim(&area.name, named_at)?;
        self.drawn.push(area);
        Ok(self.drawn.len() - 1)
    }

    /// Leaves all of a reef to the reef, as it is before any plan.
    pub fn ignore_plantings(&mut self) {
        self.plantings_are_homes = false;
    }

    pub fn all(&self) -> &[Drawn<'a>] {
        &self.drawn
    }

    pub fn find(&self, name: &str) -> Option<(usize, &Drawn<'a>)> {
        self.drawn.iter().enumerate().find(|(_, area)| area.name == name)
    }

    /// Reads a `[[zone]]`.
    pub fn add_zone(&mut self, node: &'a Node, shore: &Shore, log: &mut Log) -> Result<(), InputError> {
        self.add_entry(node.table(&["name", "where"])?, AreaKind::Zone, None, shore, log).map(drop)
    }

    /// Adds the area of a `[[reef]]` or a `[[zone]]`, or one for each name in its file.
    /// Each takes the next stock, from the first given. Returns their names and shapes.
    pub fn add_entry(
        &mut self,
        table: Table<'a>,
        kind: AreaKind,
        first_stock: Option<usize>,
        shore: &Shore,
        log: &mut Log,
    ) -> Result<Vec<(String, MultiPolygon)>, InputError> {
        let (name_example, where_example) = match kind {
            AreaKind::Zone => {
                ("name = \"East\"", "where = { west = -84.90, south = 29.66, east = -84.82, north = 29.75 }")
            }
            _ => ("name = \"Cat Point\"", "where = \"reefs.shp\""),
        };
        let areas = if let Some(place) = table.get("where").filter(|place| shapes::is_named(place)) {
            let named = shapes::read_named(place, table.read("name", names::read)?, log)?;
            shore.keep_reached(place, kind, named, log)?
        } else {
            let name = names::read(table.need("name", name_example)?)?;
            vec![(name.to_owned(), shore.ground(table.need("where", where_example)?, kind, name, log)?)]
        };
        for (index, (name, shape)) in areas.iter().cloned().enumerate() {
            let stock = first_stock.map(|first| first + index);
            self.add(Drawn { name, outline: Outline { kind, shape }, stock, node: table.node })?;
        }
        Ok(areas)
    }

    /// Cuts the reefs and plantings along the cells and along each other. Wide patches are cut only along the reaches.
    pub fn cut(self, grid: &Grid, are_wide: bool, log: &mut Log) -> Ground {
        let shapes: Vec<_> = self.drawn.iter().map(|area| area.outline.shape.clone()).collect();
        let kind = |member: &usize| self.drawn[*member].outline.kind;
        let mut bottoms = Bottoms::new();
        let mut changes = vec![Changes::default(); shapes.len()];
        for piece in overlay(grid, &shapes) {
            let owner = piece.members.iter().copied().find(|m| kind(m) == AreaKind::Reef);
            let (ousted, members): (Vec<usize>, Vec<usize>) =
                (piece.members.iter()).partition(|&m| kind(m) == AreaKind::Reef && Some(*m) != owner);
            ousted.iter().for_each(|&reef| changes[reef].ceded_m2 += piece.area_m2);
            let grounds: Vec<_> = members.iter().filter(|m| kind(m) != AreaKind::Zone).collect();
            for &&member in grounds.iter().filter(|_| piece.moved_m > 0.0) {
                changes[member].moved_m2 += piece.area_m2;
                changes[member].farthest_m = changes[member].farthest_m.max(piece.moved_m);
            }
            if !grounds.is_empty() {
                *bottoms.entry((piece.cell, members)).or_default() += piece.area_m2;
            }
        }

        let bottoms = if are_wide { joined(bottoms, grid) } else { bottoms };
        let mut areas: Vec<Area> = self.drawn.iter().map(|area| area.without_patches(grid)).collect();
        let mut patches = Vec::new();
        for ((cell, members), area_m2) in bottoms {
            for &member in [0].iter().chain(&members) {
                areas[member].patches.push(patches.len());
            }
            let stock = members.iter().find_map(|&member| self.drawn[member].stock);
            let first = |wanted| members.iter().copied().find(|member| kind(member) == wanted);
            let home = first(AreaKind::Planting)
                .filter(|_| self.plantings_are_homes)
                .or(first(AreaKind::Reef))
                .unwrap_or_default();
            patches.push(Patch { cell, area_m2, stock, home });
        }
        for ((drawn, area), changes) in self.drawn.iter().zip(&areas).zip(changes) {
            drawn.report(area, &changes, log);
        }
        Ground { patches, areas, outlines: self.drawn.into_iter().map(|area| area.outline).collect() }
    }
}

/// The square metres in each cell that belong to each set of areas.
type Bottoms = BTreeMap<(usize, Vec<usize>), f64>;

/// Joins the like pieces of each reach, in the cell that holds the most of them.
fn joined(bottoms: Bottoms, grid: &Grid) -> Bottoms {
    let neighbourhoods = Neighbourhoods::new(grid);
    let mut groups = BTreeMap::<_, Vec<(usize, f64)>>::new();
    for ((cell, members), area_m2) in bottoms {
        groups.entry((neighbourhoods.of(cell), members)).or_default().push((cell, area_m2));
    }
    let whole = |((_, members), pieces): (_, Vec<(usize, f64)>)| {
        let (cell, _) = pieces.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(((*cell, members), pieces.iter().map(|(_, area_m2)| area_m2).sum()))
    };
    groups.into_iter().filter_map(whole).collect()
}

/// How an area's ground differs from its outline.
#[derive(Clone, Default)]
struct Changes {
    /// Left to a reef listed earlier.
    ceded_m2: f64,
    /// Given the water of another cell, its own being dry.
    moved_m2: f64,
    farthest_m: f32,
}

impl Drawn<'_> {
    fn without_patches(&self, grid: &Grid) -> Area {
        let mut cells = match self.outline.kind {
            AreaKind::Bay => (0..grid.len()).collect(),
            _ => grid.cells_in(&self.outline.shape),
        };
        if cells.is_empty() {
            let middle = self.outline.shape.interior_point();
            cells.extend(middle.map(|at| grid.nearest_wet(grid.to_local([at.x(), at.y()])).0));
        }
        Area { name: self.name.clone(), patches: Vec::new(), cells }
    }

    fn report(&self, cut: &Area, changes: &Changes, log: &mut Log) {
        let what = format!("the {} \"{}\"", self.outline.kind.noun(), self.name);
        match self.outline.kind {
            AreaKind::Reef if cut.patches.is_empty() => {
                log.warn(self.node, format!("{what} has no ground: reefs listed before it cover all of it"));
            }
            AreaKind::Reef if changes.ceded_m2 > 0.0 => log.note(format!(
                "{what} overlaps a reef listed before it, which keeps the {} that they share",
                area(changes.ceded_m2)
            )),
            AreaKind::Zone if cut.patches.is_empty() => {
                log.note(format!("{what} holds no reef or planting, so only its water is reported"));
            }
            _ => {}
        }
        if changes.moved_m2 > 0.0 {
            log.note(format!(
                "{} of {what} lies in dry cells; it keeps its area, with the water of the nearest wet cell, at most {} m away",
                area(changes.moved_m2),
                plain(f64::from(changes.farthest_m.ceil())),
            ));
        }
    }
}

impl Ground {
    /// The reef and planted bottom in an area.
    pub fn area_m2(&self, area: usize) -> f64 {
        self.areas[area].patches.iter().map(|&patch| self.patches[patch].area_m2).sum()
    }
}
