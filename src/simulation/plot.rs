//! Curves on a logarithmic axis, as SVG.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::counts::Rate;
use crate::{Error, Result};

const WIDTH: u32 = 760;
const CHART_HEIGHT: u32 = 460;
const LEGEND_ROW: u32 = 22;
const FONT: &str = "sans-serif";
/// The Okabe-Ito colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

/// A point of a curve. A value of zero has no place on the axis, and is left out.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// Eb/N0 in dB, or what [`Plot::across`] says.
    pub x: f64,
    /// What was measured.
    pub value: f64,
    /// The ends of its error bar.
    pub interval: Option<(f64, f64)>,
}

impl Sample {
    /// A rate, with its confidence interval.
    pub fn of_rate(x: f64, rate: Rate) -> Self {
        Self {
            x,
            value: rate.value,
            interval: Some((rate.low, rate.high)),
        }
    }
}

/// A line through samples.
#[derive(Clone, Debug)]
pub struct Curve {
    /// Its entry in the legend.
    pub label: String,
    /// Chooses its colour and the size of its rings, so that equal curves both show.
    pub style: usize,
    /// Whether the line is dashed.
    pub dashed: bool,
    /// In any order.
    pub samples: Vec<Sample>,
}

/// A chart, with a legend of two columns under it.
#[derive(Clone, Debug)]
pub struct Plot {
    /// The line above it. A long one is cut short.
    pub title: String,
    /// What the vertical axis shows.
    pub quantity: String,
    /// What the horizontal one shows, if that is not Eb/N0. It is then logarithmic too.
    pub across: Option<String>,
    /// What is drawn.
    pub curves: Vec<Curve>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

impl Plot {
    /// The whole SVG document.
    pub fn to_svg(&self) -> Result<String> {
        let mut svg = String::new();
        let height = CHART_HEIGHT + LEGEND_ROW * self.legend_rows() as u32 + 8;
        self.draw(SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area())
            .map_err(|error| Error::argument(format!("cannot draw the plot: {error}")))?;
        Ok(svg)
    }

    fn legend_rows(&self) -> usize {
        self.curves.len().div_ceil(2)
    }

    fn draw(&self, page: Area) -> Drawn {
        page.fill(&WHITE)?;
        let (top, bottom) = page.split_vertically(CHART_HEIGHT);
        self.draw_chart(&top)?;
        for (index, curve) in self.curves.iter().enumerate() {
            let x = 90 + (index / self.legend_rows()) as i32 * (WIDTH as i32 / 2 - 50);
            let y = (index % self.legend_rows()) as i32 * LEGEND_ROW as i32 + 10;
            let strokes: &[_] = match curve.dashed {
                true => &[(0, 7), (12, 24), (29, 36)],
                false => &[(0, 36)],
            };
            for (from, to) in strokes {
                bottom.draw(&PathElement::new(
                    [(x + from, y), (x + to, y)],
                    curve.pen(2),
                ))?;
            }
            bottom.draw(&Circle::new((x + 18, y), curve.radius(), curve.pen(1)))?;
            bottom.draw(&Text::new(
                curve.label.as_str(),
                (x + 46, y - 5),
                (FONT, 16),
            ))?;
        }
        page.present()
    }

    fn draw_chart(&self, area: &Area) -> Drawn {
        let mut title: String = self.title.chars().take(80).collect();
        if title.len() < self.title.len() {
            title.push_str("...");
        }
        let (across, up) = self.ranges();
        let (floor, decades) = (up.start, (across.end - across.start) as usize);
        let mut chart = ChartBuilder::on(area)
            .caption(title, (FONT, 18))
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(66)
            .build_cartesian_2d(across, up.log_scale())?;
        let decade = |x: &f64| match *x {
            -1.0..=3.0 => 10f64.powf(*x).to_string(),
            _ => format!("1e{x}"),
        };
        let mut mesh = chart.configure_mesh();
        if self.across.is_some() {
            mesh.x_labels(decades + 2).x_label_formatter(&decade);
        }
        mesh.x_desc(self.across.as_deref().unwrap_or("Eb/N0 (dB)"))
            .y_desc(&self.quantity)
            .label_style((FONT, 16))
            .x_max_light_lines(0)
            .y_labels(12)
            .y_label_formatter(&|value| format!("{value:.0e}"))
            .light_line_style(BLACK.mix(0.05))
            .bold_line_style(BLACK.mix(0.2))
            .draw()?;
        for curve in &self.curves {
            let mut samples = curve.samples.clone();
            samples.retain(|sample| sample.value > 0.0);
            samples
                .iter_mut()
                .for_each(|sample| sample.x = self.place(sample.x));
            samples.sort_by(|a, b| a.x.total_cmp(&b.x));
            let points: Vec<_> = samples.iter().map(|s| (s.x, s.value)).collect();
            if curve.dashed {
                chart.draw_series(DashedLineSeries::new(points.clone(), 7, 5, curve.pen(2)))?;
            } else {
                chart.draw_series(LineSeries::new(points.clone(), curve.pen(2)))?;
            }
            let ring = |point| Circle::new(point, curve.radius(), curve.pen(1));
            chart.draw_series(points.into_iter().map(ring))?;
            chart.draw_series(samples.iter().filter_map(|sample| {
                let (x, (low, high)) = (sample.x, sample.interval?);
                let ends = [(x, low.max(floor)), (x, high)];
                Some(PathElement::new(ends, curve.pen(1)))
            }))?;
        }
        Ok(())
    }

    fn place(&self, x: f64) -> f64 {
        if self.across.is_some() { x.log10() } else { x }
    }

    /// All samples with a margin, and whole decades around the values and their intervals.
    fn ranges(&self) -> (Range<f64>, Range<f64>) {
        let samples = || self.curves.iter().flat_map(|curve| &curve.samples);
        let (left, right) = extent(samples().map(|s| self.place(s.x))).unwrap_or((0.0, 0.0));
        let margin = if left < right {
            (right - left) / 40.0
        } else {
            0.5
        };
        let heights = samples().flat_map(|s| [s.value, s.interval.map_or(s.value, |i| i.1)]);
        let (low, high) = extent(heights.filter(|&y| y > 0.0)).unwrap_or((1.0, 1.0));
        let top = high.log10().ceil();
        let bottom = low.log10().floor().min(top - 1.0);
        (
            left - margin..right + margin,
            // With a little room, rounding cannot cost the outer decades their labels.
            10f64.powf(bottom - 0.001)..10f64.powf(top + 0.001),
        )
    }
}

impl Curve {
    fn pen(&self, width: u32) -> ShapeStyle {
        COLOURS[self.style % COLOURS.len()].stroke_width(width)
    }

    fn radius(&self) -> u32 {
        3 + self.style as u32 % 3 * 2
    }
}

fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let pairs = values.map(|value| (value, value));
    pairs.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
