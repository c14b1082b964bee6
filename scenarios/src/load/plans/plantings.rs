//! A plan's `plant` entries: what is laid where, how much, and at what cost.

use spatfall_ecs_model::{Dose, Material, Planting, Price, Timing};

use super::moves::price_of_oysters;
use super::timing;
use crate::InputError;
use crate::document::{Measure, Node, Table};
use crate::figures::plain;
use crate::load::areas::{Areas, Drawn};
use crate::load::rules::Context;
use crate::load::settings::Period;
use crate::load::shore::Shore;
use crate::load::{Log, names};
use crate::scenario::{AreaKind, Outline};

pub const MATERIALS: [(&str, Material); 4] = [
    ("shell", Material::Shell),
    ("fossil-shell", Material::FossilShell),
    ("limestone", Material::Limestone),
    ("concrete", Material::Concrete),
];

/// A litre on a square metre is a millimetre, so this is a layer 5 m thick.
pub const MOST_LITRES_PER_M2: f64 = 5000.0;

const KEYS: [&str; 9] =
    ["name", "where", "material", "amount", "height", "cost", "spat", "spat_height", "spat_cost"];
const REEF_HEIGHT: Measure = Measure::new("m", 0.0..=MOST_LITRES_PER_M2 / 1e3, "12 in");
const SPAT_HEIGHT: Measure = Measure::new("mm", 0.3..=150.0, "5 mm");

/// A planting whose area is not yet known.
pub(super) struct Order<'a> {
    pub table: Table<'a>,
    area: usize,
    timing: Timing,
}

impl<'a> Order<'a> {
    pub fn read(
        node: &'a Node,
        unnamed: &str,
        period: Period,
        shore: &Shore,
        areas: &mut Areas<'a>,
        log: &mut Log,
    ) -> Result<Self, InputError> {
        let table = node.table(&[&KEYS[..], &timing::KEYS].concat())?;
        let name = table.read("name", names::read)?.unwrap_or(unnamed);
        let area = place(table, name, shore, areas, log)?;
        Ok(Self {
            table,
            area,
            timing: timing::read(table, &format!("the planting \"{name}\""), period, log)?,
        })
    }

    /// The planting, now that its area is known.
    pub fn fill(&self, context: Context, log: &mut Log) -> Result<Planting, InputError> {
        let (table, usual, area_m2) =
            (self.table, &context.species.restoration, context.ground.area_m2(self.area));
        let spat_per_m2 = table.read("spat", |node| spat_per_m2(node, area_m2))?;
        if let Some(node) =
            table.get("spat_height").or(table.get("spat_cost")).filter(|_| spat_per_m2.is_none())
        {
            return Err(node.error(
                format!("`{}` means nothing without `spat`", node.key),
                "add spat = \"1000 /m2\", or remove it",
            ));
        }
        table.at_most_one_of("amount", "height")?;
        let is_only_spat = ["material", "amount", "height"].iter().all(|key| table.get(key).is_none());
        let (material, dose) = match spat_per_m2.filter(|_| is_only_spat) {
            Some(spat) => {
                log.assume(format!(
                    "spat with no `amount` come on their own shell, at {} to a litre",
                    plain(usual.spat_per_litre)
                ));
                (Material::Shell, Dose::LitresPerM2(spat / usual.spat_per_litre))
            }
            None => {
                let material = table.need("material", "material = \"limestone\"")?.choice(&MATERIALS)?;
                (material, self.dose(context.species.materials.get(material).bulk_density, area_m2)?)
            }
        };

        let traits = context.species.materials.get(material);
        let mut price = match table.get("cost") {
            Some(node) => price_of_material(node, traits.bulk_density, area_m2)?,
            None => {
                log.assume(format!(
                    "{} with no `cost` is priced at the preset's {} usd/m3",
                    material_name(material),
                    plain(traits.cost)
                ));
                Price { per_litre: traits.cost / 1e3, ..Price::default() }
            }
        };
        let of_spat = table.read("spat_cost", price_of_oysters)?;
        let spat_mm = table.read("spat_height", |node| node.quantity(&SPAT_HEIGHT))?;
        if spat_per_m2.is_some() {
            let defaults = [
                spat_mm.is_none().then(|| format!("{} mm high", plain(usual.spat_height))),
                of_spat.is_none().then(|| {
                    format!("{} usd for a million, apart from the material's `cost`", plain(usual.spat_cost))
                }),
            ];
            log.defaults("planted spat", &defaults.into_iter().flatten().collect::<Vec<_>>());
            price.fixed += of_spat.map_or(0.0, |of_spat| of_spat.fixed);
            price.per_oyster = of_spat.map_or(usual.spat_cost / 1e6, |of_spat| of_spat.per_oyster);
        }
        Ok(Planting {
            area: self.area,
            timing: self.timing.clone(),
            material,
            dose,
            spat_per_m2: spat_per_m2.unwrap_or(0.0),
            spat_mm: spat_mm.unwrap_or(usual.spat_height),
            price,
        })
    }

    fn dose(&self, kg_per_litre: f64, area_m2: f64) -> Result<Dose, InputError> {
        if let Some(node) = self.table.get("height") {
            return Ok(Dose::UpTo(node.quantity(&REEF_HEIGHT)?));
        }
        let amount = self.table.need("amount", "amount = \"300 yd3/acre\", or height = \"12 in\"")?;
        let (number, litres_per_m2_each) = amount.convert_any(
            &[
                ("L/m2", 1.0),
                ("kg/m2", 1.0 / kg_per_litre),
                ("L", 1.0 / area_m2),
                ("kg", 1.0 / (kg_per_litre * area_m2)),
            ],
            "a volume or mass, in all or by area, or a thickness",
            "write it as \"300 yd3/acre\", \"40 kg/m2\", \"3 in\", \"5000 m3\" or \"800 ton\"",
        )?;
        amount
            .bounded(number * litres_per_m2_each, &(0.0..=MOST_LITRES_PER_M2), "mm of thickness")
            .map(Dose::LitresPerM2)
    }
}

fn spat_per_m2(node: &Node, area_m2: f64) -> Result<f64, InputError> {
    let (number, each) = node.convert_any(
        &[("/m2", 1.0), ("spat", 1.0 / area_m2)],
        "a number of spat, in all or by area",
        "write it as \"1400 /m2\", \"5 million/acre\" or \"20 million spat\"",
    )?;
    node.bounded(number * each, &(0.0..=100_000.0), "/m2")
}

fn price_of_material(node: &Node, kg_per_litre: f64, area_m2: f64) -> Result<Price, InputError> {
    let (usd, (in_all, per_litre)) = node.convert_any(
        &[
            ("usd", (1.0, 0.0)),
            ("usd/L", (0.0, 1.0)),
            ("usd/kg", (0.0, kg_per_litre)),
            ("usd/m2", (area_m2, 0.0)),
        ],
        "a cost, in all or by volume, mass or area",
        "write it as \"500000 usd\" or \"120 usd/yd3\"",
    )?;
    let usd = node.bounded(usd, &(0.0..=1e12), "usd")?;
    Ok(Price { fixed: usd * in_all, per_litre: usd * per_litre, per_oyster: 0.0 })
}

/// What a scenario calls a material.
pub fn material_name(material: Material) -> &'static str {
    MATERIALS.iter().find(|(_, m)| *m == material).map_or("cultch", |(name, _)| name)
}

/// The planting's area: a new one, or that of an earlier planting of the same name and outline.
fn place<'a>(
    table: Table<'a>,
    name: &str,
    shore: &Shore,
    areas: &mut Areas<'a>,
    log: &mut Log,
) -> Result<usize, InputError> {
    let kind = AreaKind::Planting;
    let drawn_at = table.need("where", "where = { at = [-84.878, 29.716], area = \"20 acre\" }")?;
    let shape = shore.ground(drawn_at, kind, name, log)?;
    match areas.find(name).filter(|(_, earlier)| earlier.outline.kind == kind) {
        Some((index, earlier)) if earlier.outline.shape == shape => Ok(index),
        Some((_, earlier)) => Err(drawn_at.error(
            format!("the planting \"{name}\" has another `where` at {}", earlier.node.spot.file_and_line()),
            "give both the same `where`, or give each a name of its own",
        )),
        None => areas.add(Drawn {
            name: name.to_owned(),
            outline: Outline { kind, shape },
            stock: None,
            node: table.node,
        }),
    }
}
