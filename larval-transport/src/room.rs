//! A rectangle of open water round each cell, within which a move needs no look at the coast.

use spatfall_spatial_grid::Grid;

/// Longer moves are rare, and are checked face by face.
const MOST_CELLS: i32 = 24;

/// How many cells it reaches to the west, east, south and north.
pub(crate) type Room = [u8; 4];

/// For each cell. The sides move out in turn, until each meets land.
pub(crate) fn rooms(grid: &Grid) -> Vec<Room> {
    let (columns, rows) = (grid.columns() as i32, grid.rows() as i32);
    // The wet cells to the south-west of each corner.
    let mut sums = vec![0; ((columns + 1) * (rows + 1)) as usize];
    let corner = |column: i32, row: i32| (row * (columns + 1) + column) as usize;
    for row in 0..rows {
        let mut in_row = 0;
        for column in 0..columns {
            in_row += i32::from(grid.cell(column, row).is_some());
            sums[corner(column + 1, row + 1)] = sums[corner(column + 1, row)] + in_row;
        }
    }
    let room = |cell: usize| {
        let (column, row) = grid.column_row(cell);
        let is_wet = |[west, east, south, north]: [i32; 4]| {
            let (west, east, south, north) = (column - west, column + east + 1, row - south, row + north + 1);
            let below = |row| sums[corner(east, row)] - sums[corner(west, row)];
            (west >= 0 && south >= 0 && east <= columns && north <= rows)
                && below(north) - below(south) == (east - west) * (north - south)
        };
        let mut sides = if is_wet([MOST_CELLS; 4]) { [MOST_CELLS; 4] } else { [0; 4] };
        for reach in sides[0]..MOST_CELLS {
            for side in 0..4 {
                if sides[side] == reach {
                    sides[side] += 1;
                    sides[side] -= i32::from(!is_wet(sides));
                }
            }
        }
        sides.map(|cells| cells as u8)
    };
    (0..grid.len()).map(room).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_room_runs_along_a_shore_and_stops_at_an_island() {
        let depths: Vec<f32> = (0..50).map(|i| if i == 3 * 10 + 7 { f32::NAN } else { 2.0 }).collect();
        let grid = Grid::from_depths([-85.0, 29.0], 100.0, 10, 5, &depths).unwrap();
        assert_eq!(rooms(&grid)[grid.cell(2, 0).unwrap()], [2, 4, 0, 4]);
    }
}
