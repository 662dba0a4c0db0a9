//! The share of blocks that are decoded, against SNR. The frequency is given, and the clock is
//! up to 20 ppm off.

use std::error::Error;

use plotters::prelude::*;
use polarssd::NrBlock;
use rand::RngExt;

use super::N1;
use super::captures::{CAPTURES, level_db, retune};
use super::signal::{Air, Ssb, scan};

const TRIALS: usize = 1000;
const RATE: f64 = 7.68e6;
const SNRS_DB: [f64; 12] = [-11., -10., -9., -8., -7., -6., -5., -4., -3., -2., -1., 0.];

/// The trials in which the block came out, at each SNR, and the wrong blocks in all.
#[derive(Default)]
struct Counts {
    right: [usize; SNRS_DB.len()],
    wrong: usize,
}

impl Counts {
    /// Scans `air` at each SNR, if its block has a level of `level_db`.
    fn add(&mut self, air: &mut Air, level_db: f64, is_right: impl Fn(&NrBlock) -> bool) {
        let (clean, mut scanner) = (air.samples.clone(), air.scanner(Some(N1), None));
        for (right, snr_db) in self.right.iter_mut().zip(SNRS_DB) {
            air.samples.clone_from(&clean);
            air.noise(level_db - snr_db);
            let blocks = scan(&mut scanner, &air.samples, || usize::MAX);
            *right += usize::from(blocks.iter().any(&is_right));
            self.wrong += blocks.iter().filter(|block| !is_right(block)).count();
        }
    }
}

fn simulated(has_echoes: bool) -> Counts {
    let (mut air, mut counts) = (Air::new(RATE, N1, 0.5e-3), Counts::default());
    for _ in 0..TRIALS {
        air.samples.fill(Default::default());
        air.ppm = air.random.random_range(-20.0..20.0);
        let mut ssb = Ssb {
            level_db: 0.0,
            pss_boost_db: 0.0,
            ..Ssb::random(&mut air.random, N1, 15_000)
        };
        if has_echoes {
            ssb = ssb.with_echoes(&mut air.random);
        }
        let time = air.random.random_range(1e-4..2e-4);
        air.send(time, ssb.clone());
        counts.add(&mut air, 0.0, |block| ssb.matches(block));
    }
    counts
}

fn captured() -> Counts {
    let capture = &CAPTURES[0];
    let (stored, mut counts) = (capture.load(), Counts::default());
    let (mut air, level_db) = (Air::new(RATE, N1, 0.0), level_db(capture, &stored));
    for trial in 0..TRIALS {
        let error = air.random.random_range(-20e-6..20e-6) * N1;
        air.samples = retune(&stored, RATE, N1, error).samples;
        air.samples.drain(..trial % 8);
        counts.add(&mut air, level_db, |block| capture.matches(block));
    }
    counts
}

pub fn run(plot: Option<&String>) -> Result<(), Box<dyn Error>> {
    let mut curves = vec![
        ("Simulated, one path", simulated(false)),
        ("Simulated, six paths", simulated(true)),
    ];
    if cfg!(test_data) {
        curves.push(("A commercial cell (starhub-n1)", captured()));
    }
    println!("Blocks decoded of {TRIALS}, at {SNRS_DB:?} dB");
    for (name, Counts { right, wrong }) in &curves {
        println!("{name}: {right:?}, and {wrong} wrong");
    }
    plot.map_or(Ok(()), |path| draw(path, &curves))
}

fn draw(path: &str, curves: &[(&str, Counts)]) -> Result<(), Box<dyn Error>> {
    const FONT: (&str, u32) = ("sans-serif", 16);
    let page = SVGBackend::new(path, (760, 420)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(-11.2..0.2, 0.0..102.0)?;
    chart
        .configure_mesh()
        .x_desc("SNR on a PBCH subcarrier (dB)")
        .y_desc("Blocks decoded (%)")
        .label_style(FONT)
        .x_labels(12)
        .x_label_formatter(&|value| format!("{value:.0}"))
        .y_label_formatter(&|value| format!("{value:.0}"))
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.15))
        .draw()?;
    let colours = [
        RGBColor(0, 114, 178),
        RGBColor(0, 158, 115),
        RGBColor(213, 94, 0),
    ];
    for ((name, counts), colour) in curves.iter().zip(colours) {
        let shares = counts
            .right
            .map(|right| 100.0 * right as f64 / TRIALS as f64);
        let pen = colour.stroke_width(2);
        let line = LineSeries::new(SNRS_DB.into_iter().zip(shares), pen).point_size(3);
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen);
        chart.draw_series(line)?.label(*name).legend(key);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE)
        .draw()?;
    Ok(page.present()?)
}
