//! What the map and the animation show.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use image::codecs::gif::GifDecoder;
use image::{AnimationDecoder, RgbaImage};
use jiff::civil::date;

use crate::folder::Folder;

const LAND: [u8; 3] = [0xef, 0xeb, 0xe0];
const REEF: [u8; 3] = [0xc9, 0xad, 0x7f];
const FIRST_PLAN: [u8; 3] = [0xd5, 0x5e, 0x00];

fn frames(folder: &Path) -> Vec<RgbaImage> {
    let gif = GifDecoder::new(BufReader::new(File::open(folder.join("animation.gif")).unwrap())).unwrap();
    gif.into_frames().map(|frame| frame.unwrap().into_buffer()).collect()
}

fn map(folder: &Path) -> RgbaImage {
    image::open(folder.join("map.png")).unwrap().into_rgba8()
}

/// Where a colour is, above the map's legend.
fn pixels_of(picture: &RgbaImage, colour: [u8; 3]) -> Vec<(u32, u32)> {
    let found = picture
        .enumerate_pixels()
        .filter(|(_, y, pixel)| *y < picture.height() * 9 / 10 && pixel.0[..3] == colour);
    found.map(|(x, y, _)| (x, y)).collect()
}

#[test]
fn the_map_has_north_up_and_shows_a_planting_far_smaller_than_a_pixel() {
    let map = map(Folder::default().render().path());
    let (reef, planting) = (pixels_of(&map, REEF), pixels_of(&map, FIRST_PLAN));
    assert!(planting.len() > 100, "{}", planting.len());
    // The reef runs from 0.1 to 0.4 of the basin on both axes, which gives the scale.
    let ((west, north), (east, south)) = (reef[0], reef[reef.len() - 1]);
    let side = f64::from(east - west) / 0.3;
    assert!((f64::from(south - north) / 0.3 / side - 1.0).abs() < 0.02);
    let pixel = |x: f64, y: f64| {
        let at = (f64::from(west) + (x - 0.1) * side, f64::from(south) - (y - 0.1) * side);
        map.get_pixel(at.0 as u32, at.1 as u32).0
    };
    assert_eq!(pixel(0.75, 0.25)[..3], FIRST_PLAN);
    assert_eq!(pixel(0.75, 0.75)[..3], LAND);
    assert_ne!(pixel(0.25, 0.75)[..3], LAND);
}

#[test]
fn the_animation_has_a_whole_frame_for_each_date() {
    let frames = frames(Folder::default().render().path());
    assert_eq!(frames.len(), 3);
    assert!(frames.iter().flat_map(|frame| frame.pixels()).all(|pixel| pixel[3] == u8::MAX));
}

#[test]
fn the_water_darkens_as_it_gets_saltier_and_a_planting_shows_once_laid() {
    let frames = frames(Folder::default().render().path());
    let changed: Vec<_> =
        frames[0].pixels().zip(frames[1].pixels()).filter(|(fresh, salty)| fresh != salty).collect();
    let darker = changed.iter().filter(|(fresh, salty)| salty[1] < fresh[1]).count();
    assert!(changed.len() > 100_000 && darker > changed.len() * 95 / 100, "{darker} of {}", changed.len());
    let [before, after] = [0, 1].map(|time| pixels_of(&frames[time], FIRST_PLAN));
    let keys_left = frames[1].width() - 290;
    assert!(after.iter().filter(|at| at.0 < keys_left && !before.contains(at)).count() > 30);
}

#[test]
fn a_plot_of_one_small_cell_fills_the_pictures() {
    let folder = Folder { cells: 1, cell_m: 10.0, end: date(2020, 1, 2), ..Folder::default() }.render();
    assert!(pixels_of(&map(folder.path()), REEF).len() > 50_000);
    assert_eq!(frames(folder.path()).len(), 2);
}

#[test]
fn the_same_results_give_the_same_bytes() {
    let [first, second] = [(); 2].map(|()| Folder::default().render());
    for file in ["report.html", "map.png", "animation.gif"] {
        assert!(
            fs::read(first.path().join(file)).unwrap() == fs::read(second.path().join(file)).unwrap(),
            "{file}"
        );
    }
}

#[test]
fn the_preview_is_the_same_map_without_the_tables() {
    let folder = Folder::default().render();
    for file in ["summary.csv", "timeseries.csv", "sizes.csv"] {
        fs::remove_file(folder.path().join(file)).unwrap();
    }
    let preview = folder.path().join("preview.png");
    spatfall_viz::preview(folder.path(), &preview).unwrap();
    assert!(fs::read(preview).unwrap() == fs::read(folder.path().join("map.png")).unwrap());
}
