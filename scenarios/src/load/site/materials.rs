//! `[[site.material]]`: what may be laid, at which doses, at what price, and how much there is.

use spatfall_ecs_model::{Material, Species};

use crate::document::{Node, Table};
use crate::figures::plain;
use crate::load::Log;
use crate::load::plans::{MATERIALS, MOST_LITRES_PER_M2, material_name};
use crate::{InputError, Treatment};

const USUAL: [Material; 2] = [Material::Limestone, Material::FossilShell];
const USUAL_YD3_PER_ACRE: [f64; 2] = [100.0, 300.0];
/// A cubic yard's litres over an acre's square metres.
const YD3_PER_ACRE: f64 = 764.554_857_984 / 4_046.856_422_4;
/// Each is a simulation of the whole bay.
const MOST_TREATMENTS: usize = 24;

/// The treatments, and each material's supply in litres.
pub(super) fn read(
    site: Table,
    species: &Species,
    log: &mut Log,
) -> Result<(Vec<Treatment>, Vec<f64>), InputError> {
    let mut materials = Vec::<(Material, Option<Table>)>::new();
    for node in site.each("material") {
        let table = node.is_table().then(|| node.table(&["name", "amount", "cost", "supply"])).transpose()?;
        let named = table.map_or(Ok(node), |table| table.need("name", "name = \"limestone\""))?;
        let material = named.choice(&MATERIALS)?;
        if materials.iter().any(|(earlier, _)| *earlier == material) {
            return Err(
                named.error(format!("{} is listed twice", named.shown()), "give it one list as its `amount`")
            );
        }
        materials.push((material, table));
    }
    if site.get("material").is_none() {
        log.assume(
            "with no `site.material`, limestone and fossil-shell may be laid, without limit".to_owned(),
        );
        materials.extend(USUAL.map(|material| (material, None)));
    }

    let (mut treatments, mut supplies_l) = (Vec::new(), Vec::new());
    for (supply, (material, table)) in materials.into_iter().enumerate() {
        let (get, traits) = (|key| table.and_then(|table| table.get(key)), species.materials.get(material));
        let kg_per_litre = traits.bulk_density;
        let dose = |node: &Node| {
            let units = [("L/m2", 1.0), ("kg/m2", 1.0 / kg_per_litre)];
            let litres = in_any(node, &units, "a volume or mass by area", "200 yd3/acre")?;
            Ok((
                node.bounded(litres, &(1e-3..=MOST_LITRES_PER_M2), "mm of thickness")?,
                node.text()?.to_owned(),
            ))
        };
        let doses = match get("amount") {
            Some(node) => node.one_or_more().iter().map(dose).collect::<Result<_, InputError>>()?,
            None => USUAL_YD3_PER_ACRE.map(|yd3| (yd3 * YD3_PER_ACRE, format!("{yd3} yd3/acre"))).to_vec(),
        };
        let usd_per_litre = get("cost").map_or(Ok(traits.cost / 1e3), |node| {
            let usd = in_any(node, &[("usd/L", 1.0), ("usd/kg", kg_per_litre)], "a price", "120 usd/yd3")?;
            node.bounded(1e3 * usd, &(1e-3..=1e6), "usd/m3").map(|_| usd)
        })?;
        supplies_l.push(get("supply").map_or(Ok(f64::INFINITY), |node| {
            let litres =
                in_any(node, &[("L", 1.0), ("kg", 1.0 / kg_per_litre)], "a volume or mass", "5000 yd3")?;
            node.bounded(litres, &(0.0..=1e15), "L")
        })?);
        let defaults = [
            get("amount").is_none().then(|| "100 or 300 yd3/acre".to_owned()),
            get("cost").is_none().then(|| format!("{} usd/m3 before hauling", plain(traits.cost))),
        ];
        log.defaults(material_name(material), &Vec::from_iter(defaults.into_iter().flatten()));
        let treatment =
            |(litres_per_m2, amount)| Treatment { material, supply, amount, litres_per_m2, usd_per_litre };
        treatments.extend(doses.into_iter().map(treatment));
    }
    if !(1..=MOST_TREATMENTS).contains(&treatments.len()) {
        return Err(site.get("material").unwrap_or(site.node).error(
            format!("the materials have {} amounts among them", treatments.len()),
            format!("give from 1 to {MOST_TREATMENTS}"),
        ));
    }
    Ok((treatments, supplies_l))
}

fn in_any(node: &Node, units: &[(&str, f64)], wanted: &str, example: &str) -> Result<f64, InputError> {
    node.convert_any(units, wanted, &format!("write it as \"{example}\"")).map(|(number, each)| number * each)
}
