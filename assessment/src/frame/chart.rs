//! The description of a chart, which the report draws.

use serde::Serialize;

/// Layers on one pair of axes. A value that is not finite is a gap.
#[derive(Clone, Debug, Serialize)]
pub struct Chart {
    /// Above it.
    pub title: String,
    /// Under it; may be empty.
    pub caption: String,
    /// With its unit.
    pub x_label: String,
    /// With its unit.
    pub y_label: String,
    /// Whether the vertical axis includes zero.
    pub from_zero: bool,
    /// For each axis, whether its values are powers of ten, and are labelled as what those come to.
    pub powers_of_ten: [bool; 2],
    /// For a heat map of a bay, whether each of its cells is land.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub land: Vec<u8>,
    /// For each axis, the names of its values 0, 1, 2 and so on; none if they are numbers.
    pub names: [Vec<String>; 2],
    /// Layers of one name share a colour and an entry in the key. An empty name has no entry.
    pub layers: Vec<Layer>,
}

/// One set of marks.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[expect(missing_docs, reason = "the fields are the arguments of Chart's methods")]
pub enum Layer {
    Line { name: String, points: Vec<(f64, f64)> },
    Points { name: String, points: Vec<(f64, f64)> },
    Band { name: String, spans: Vec<(f64, f64, f64)> },
    Level { name: String, y: f64 },
    Heat { name: String, x: Vec<f64>, y: Vec<f64>, values: Vec<f64> },
}

impl Chart {
    /// Empty axes, the vertical one from zero.
    pub fn new(title: impl Into<String>, x_label: &str, y_label: &str) -> Self {
        let (title, x_label, y_label) = (title.into(), x_label.to_owned(), y_label.to_owned());
        Self {
            title,
            caption: String::new(),
            x_label,
            y_label,
            from_zero: true,
            powers_of_ten: [false; 2],
            land: Vec::new(),
            names: Default::default(),
            layers: Vec::new(),
        }
    }

    /// Adds a sentence under it.
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Fits the vertical axis to the values, without zero.
    pub fn tight(self) -> Self {
        Self { from_zero: false, ..self }
    }

    /// Says which of the horizontal and the vertical values are powers of ten.
    pub fn in_powers_of_ten(self, powers_of_ten: [bool; 2]) -> Self {
        Self { powers_of_ten, from_zero: self.from_zero && !powers_of_ten[1], ..self }
    }

    /// Says which cells of its heat map are land. Its other gaps are then white.
    pub fn with_land(self, is_land: impl IntoIterator<Item = bool>) -> Self {
        Self { land: is_land.into_iter().map(u8::from).collect(), ..self }
    }

    /// Names the whole values of the horizontal and the vertical axis.
    pub fn with_names(self, names: [Vec<String>; 2]) -> Self {
        Self { names, ..self }
    }

    fn with(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    /// Joins `(x, y)` in order.
    pub fn line(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(Layer::Line { name: name.to_owned(), points: points.into_iter().collect() })
    }

    /// Marks each `(x, y)`.
    pub fn points(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.with(Layer::Points { name: name.to_owned(), points: points.into_iter().collect() })
    }

    /// Shades between `(x, low, high)` in order.
    pub fn band(self, name: &str, spans: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.with(Layer::Band { name: name.to_owned(), spans: spans.into_iter().collect() })
    }

    /// A dashed line across the chart, such as a limit.
    pub fn level(self, name: &str, y: f64) -> Self {
        self.with(Layer::Level { name: name.to_owned(), y })
    }

    /// Colours a grid with rising centres `x` and `y`, from `values[row_of_y * x.len() + column_of_x]`.
    /// `name` labels the scale. A gap is grey.
    pub fn heat(self, name: &str, x: &[f64], y: &[f64], values: impl IntoIterator<Item = f64>) -> Self {
        let (name, values) = (name.to_owned(), values.into_iter().collect());
        self.with(Layer::Heat { name, x: x.to_vec(), y: y.to_vec(), values })
    }
}
