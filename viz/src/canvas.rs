//! Shapes and text, gathered as SVG and turned into pixels with the built-in font.

use geo::{Coord, Rect};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Font, FontData, FontKey, FontResolver};

use crate::Error;
use crate::colours::{Colour, PAPER};

/// How a line of text looks.
#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f64,
    pub colour: Colour,
    bold: bool,
    halo: bool,
    anchor: &'static str,
}

impl Lettering {
    pub const fn new(size: f64, colour: Colour) -> Self {
        Self { size, colour, bold: false, halo: false, anchor: "start" }
    }

    pub const fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    /// With a pale edge, to be read over a map.
    pub const fn haloed(self) -> Self {
        Self { halo: true, ..self }
    }

    pub const fn centred(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    pub const fn right_aligned(self) -> Self {
        Self { anchor: "end", ..self }
    }

    /// The width of a text in this lettering.
    pub fn width(self, text: &str) -> f64 {
        let mut canvas = Canvas::new(1.0, 1.0);
        canvas.text(0.0, 0.0, text, Self { halo: false, ..self });
        let bounds = canvas.tree().ok().and_then(|tree| tree.root().bounding_box());
        bounds.map_or(0.0, |bounds| f64::from(bounds.width()))
    }

    /// The text, cut short with an ellipsis if it is wider than `room`.
    pub fn fit(self, text: &str, room: f64) -> String {
        let mut fitted = text.to_owned();
        let mut kept = text.chars().count();
        loop {
            let width = self.width(&fitted);
            if width <= room || kept == 0 {
                return fitted;
            }
            kept = ((kept as f64 * room / width) as usize).min(kept - 1);
            fitted = text.chars().take(kept).chain(['…']).collect();
        }
    }
}

/// A drawing in points, from the top left corner; later marks cover earlier ones.
#[derive(Clone)]
pub struct Canvas {
    width: f64,
    height: f64,
    marks: String,
}

/// The rectangle with this top left corner and size.
pub fn rect(x: f64, y: f64, width: f64, height: f64) -> Rect {
    Rect::new((x, y), (x + width, y + height))
}

/// SVG path data for a line through points.
pub fn line(points: impl IntoIterator<Item = Coord>) -> String {
    let step = |(i, Coord { x, y })| format!("{}{x:.2} {y:.2}", if i == 0 { 'M' } else { 'L' });
    points.into_iter().enumerate().map(step).collect()
}

/// SVG path data for a circle.
pub fn circle(Coord { x, y }: Coord, radius: f64) -> String {
    let half = |to: f64| format!("A{radius:.2} {radius:.2} 0 0 0 {to:.2} {y:.2}");
    format!("M{:.2} {y:.2}{}{}Z", x - radius, half(x + radius), half(x - radius))
}

/// SVG path data for a rectangle.
pub fn outline(rect: Rect) -> String {
    line(rect.to_polygon().exterior().coords().copied()) + "Z"
}

impl Canvas {
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, marks: String::new() }
    }

    /// Fills a path.
    pub fn fill(&mut self, path: &str, colour: Colour) {
        self.tint(path, colour, 1.0);
    }

    /// Fills a path so that what lies under it shows through.
    pub fn tint(&mut self, path: &str, colour: Colour, opacity: f64) {
        self.marks += &format!(r#"<path d="{path}" fill="{colour}" fill-opacity="{opacity}"/>"#);
    }

    /// Draws along a path.
    pub fn stroke(&mut self, path: &str, colour: Colour, width: f64) {
        self.marks += &format!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#);
    }

    /// Draws dashes along a path.
    pub fn dash(&mut self, path: &str, colour: Colour, width: f64) {
        self.marks += r#"<g stroke-dasharray="4 3">"#;
        self.stroke(path, colour, width);
        self.marks += "</g>";
    }

    /// Rules a shape with slanting lines.
    pub fn hatch(&mut self, path: &str, colour: Colour) {
        let id = self.marks.len();
        self.marks += &format!(
            r#"<pattern id="h{id}" width="6" height="6" patternUnits="userSpaceOnUse"><path d="M-1 7L7 -1M-1 1L1 -1M5 7L7 5" stroke="{colour}" stroke-width="0.9"/></pattern><path d="{path}" fill="url(#h{id})"/>"#
        );
    }

    /// Keeps whatever `draw` draws inside a frame.
    pub fn within(&mut self, frame: Rect, draw: impl FnOnce(&mut Self)) {
        let (id, path) = (self.marks.len(), outline(frame));
        self.marks +=
            &format!(r#"<clipPath id="c{id}"><path d="{path}"/></clipPath><g clip-path="url(#c{id})">"#);
        draw(self);
        self.marks += "</g>";
    }

    /// Writes one line of text with its baseline at `y`.
    pub fn text(&mut self, x: f64, y: f64, text: &str, lettering: Lettering) {
        let Lettering { size, colour, anchor, .. } = lettering;
        let weight = if lettering.bold { 700 } else { 400 };
        self.marks += &format!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" font-weight="{weight}" text-anchor="{anchor}" fill="{colour}""#
        );
        if lettering.halo {
            self.marks += &format!(
                r#" stroke="{PAPER}" stroke-width="2.6" stroke-opacity="0.85" paint-order="stroke""#
            );
        }
        self.marks.push('>');
        for letter in text.chars() {
            match letter {
                '<' => self.marks += "&lt;",
                '>' => self.marks += "&gt;",
                '&' => self.marks += "&amp;",
                // XML has no way to write these.
                '\0'..' ' | '\u{fffe}' | '\u{ffff}' => self.marks.push(' '),
                _ => self.marks.push(letter),
            }
        }
        self.marks += "</text>";
    }

    /// The drawing on a clear ground, at `scale` pixels to the point.
    pub fn pixels(&self, scale: f64) -> Result<Pixmap, Error> {
        let mut pixels = Pixmap::new((self.width * scale) as u32, (self.height * scale) as u32)
            .ok_or_else(|| Error::draw("the picture has no size"))?;
        self.draw_on(&mut pixels, scale)?;
        Ok(pixels)
    }

    /// Lays the drawing over a picture.
    pub fn draw_on(&self, pixels: &mut Pixmap, scale: f64) -> Result<(), Error> {
        let zoom = Transform::from_scale(scale as f32, scale as f32);
        resvg::render(&self.tree()?, zoom, &mut pixels.as_mut());
        Ok(())
    }

    fn tree(&self) -> Result<usvg::Tree, Error> {
        let Self { width, height, marks } = self;
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" fill-rule="evenodd" stroke-linejoin="round">{marks}</svg>"#
        );
        let resolvers = usvg::Resolvers { font: &DejaVu, ..Default::default() };
        usvg::Tree::from_str(&svg, &usvg::Options::default(), &resolvers).map_err(Error::draw)
    }
}

/// The only fonts, so that pictures are the same on every machine.
struct DejaVu;

impl DejaVu {
    const REGULAR: FontKey = FontKey(0);
    const BOLD: FontKey = FontKey(1);
}

impl FontResolver for DejaVu {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        Some(if font.weight() > 400 { Self::BOLD } else { Self::REGULAR })
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        let file = if key == Self::BOLD { dejavu::sans::bold() } else { dejavu::sans::regular() };
        Some(FontData::new(file, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::colours::INK;

    #[test]
    fn markup_in_a_name_is_drawn_as_text() {
        // In DejaVu Sans, < and > advance 1,716 of 2,048 units, and b 1,300.
        let width = Lettering::new(204.8, INK).width("<b>");
        assert!((width - 473.2).abs() < 0.5, "{width}");
    }

    #[test]
    fn a_long_name_is_cut_to_its_room() {
        let lettering = Lettering::new(12.0, INK);
        let fitted = lettering.fit(&"Île ".repeat(100), 120.0);
        assert!(fitted.starts_with("Île Île") && fitted.ends_with('…'));
        assert!(lettering.width(&fitted) <= 120.0);
    }
}
