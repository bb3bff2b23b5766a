//! Writes a picture as SVG.

use std::collections::BTreeSet;

use super::Range;
use super::region::Run;
use super::sweep::{Place, Shape};

/// The side of the view, its height for one variable, and the room around it, in pixels.
const SIDE: f64 = 560.0;
const BAND: f64 = 48.0;
const LEFT: f64 = 72.0;
const TOP: f64 = 20.0;
const BELOW: f64 = 84.0;

const FILL: &str = "#b9d7f0";
const INK: &str = "#14497a";
const FAINT: &str = "#767676";

pub struct Canvas {
    /// The ranges of the horizontal and of the vertical axis.
    view: [Range; 2],
    /// The first level is the vertical axis.
    transposed: bool,
    height: f64,
    /// What is cut off at the frame, and what is not.
    inside: String,
    outside: String,
}

impl Canvas {
    /// `view` has a range for each level.
    pub fn new(view: &[Range], transposed: bool) -> Canvas {
        let (view, height) = match *view {
            [first, second] => (if transposed { [second, first] } else { [first, second] }, SIDE),
            _ => ([view[0], [-1.0, 1.0]], BAND),
        };
        Canvas { view, transposed, height, inside: String::new(), outside: String::new() }
    }

    /// The pixel of a point that is given by axis.
    fn pixel(&self, [x, y]: Place) -> Place {
        let share = |value: f64, [low, high]: Range| (value - low) / (high - low);
        [LEFT + SIDE * share(x, self.view[0]), TOP + self.height * (1.0 - share(y, self.view[1]))]
    }

    /// The pixel of a point that is given by level.
    fn locate(&self, [a, b]: Place) -> Place {
        self.pixel(if self.transposed { [b, a] } else { [a, b] })
    }

    /// Path data, without the points that lie on the way between their neighbours.
    fn path(&self, points: impl IntoIterator<Item = Place>) -> String {
        let pixels: Vec<Place> = points.into_iter().map(|point| self.locate(point)).collect();
        let mut kept = vec![0];
        for end in 2..pixels.len() {
            let start = kept[kept.len() - 1];
            let ([x, y], [u, v]) = (pixels[start], pixels[end]);
            let aside = |p: &Place| ((p[0] - x) * (v - y) - (p[1] - y) * (u - x)).abs();
            if pixels[start..end].iter().any(|p| aside(p) > 0.08 * (u - x).hypot(v - y)) {
                kept.push(end - 1);
            }
        }
        let kept = kept.into_iter().chain([pixels.len() - 1]).map(|place| pixels[place]);
        format!("M{}", kept.map(|[x, y]| format!("{x:.2} {y:.2}")).collect::<Vec<_>>().join("L"))
    }

    fn paint(&mut self, fill: &str, outline: &str) {
        self.inside += &format!(
            "<path id=\"region\" fill=\"{FILL}\" d=\"{fill}\"/>\n\
             <path id=\"boundary\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.6\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" d=\"{outline}\"/>\n"
        );
    }

    pub fn shape(&mut self, shape: &Shape) {
        let (mut fill, mut outline) = (String::new(), String::new());
        for strip in &shape.strips {
            let side = |end: usize| strip.iter().map(move |(x, run)| [*x, run[end]]);
            let [lower, upper] = [self.path(side(0)), self.path(side(1).rev())];
            fill += &format!("{lower}L{}Z", &upper[1..]);
            outline += &(lower + &upper);
        }
        outline.extend(shape.edges.iter().map(|&edge| self.path(edge)));
        self.paint(&fill, &outline);
        for &point in &shape.points {
            self.inside += &dot(self.locate(point), 3.0, INK, true);
        }
    }

    /// For one variable. An end that belongs to its run is a full dot, and any other a ring.
    pub fn intervals(&mut self, runs: &[Run]) {
        let ([low, high], mut fill, mut outline) = (self.view[0], String::new(), String::new());
        for run in runs {
            let [from, to] = run.ends.map(|end| end.clamp(low, high));
            fill += &(self.path([[from, -1.0], [to, -1.0], [to, 1.0], [from, 1.0]]) + "Z");
            outline += &self.path([[from, 0.0], [to, 0.0]]);
        }
        self.paint(&fill, &outline);
        for (end, closed) in runs.iter().flat_map(|run| run.ends.into_iter().zip(run.closed)) {
            if (low..=high).contains(&end) {
                self.inside += &dot(self.pixel([end, 0.0]), 4.5, INK, closed);
            }
        }
    }

    pub fn samples(&mut self, samples: &[(Vec<f64>, bool)]) {
        let (radius, mut taken) = (if samples.len() > 400 { 1.2 } else { 2.2 }, BTreeSet::new());
        for (point, holds) in samples {
            let [x, y] = self.locate([point[0], point.get(1).copied().unwrap_or(-0.55)]);
            let visible =
                (LEFT..=LEFT + SIDE).contains(&x) && (TOP..=TOP + self.height).contains(&y);
            if visible && taken.insert((x as i32, y as i32, *holds)) {
                self.inside += &sample([x, y], radius, *holds);
            }
        }
    }

    /// `names` has one for each level.
    pub fn axes(&mut self, names: &[&str]) {
        let (bottom, right) = (TOP + self.height, LEFT + SIDE);
        for axis in 0..names.len() {
            for (value, label) in ticks(self.view[axis]) {
                let [x, y] = self.pixel([value; 2]);
                let (line, label) = match axis {
                    0 => (
                        format!("M{x:.2} {TOP}V{bottom}"),
                        text([x, bottom + 18.0], "middle", &label),
                    ),
                    _ => (
                        format!("M{LEFT} {y:.2}H{right}"),
                        text([LEFT - 8.0, y + 4.0], "end", &label),
                    ),
                };
                let opacity = if value == 0.0 { 0.45 } else { 0.08 };
                self.inside +=
                    &format!("<path stroke=\"#000\" opacity=\"{opacity}\" d=\"{line}\"/>\n");
                self.outside += &label;
            }
            let name = names[axis ^ usize::from(self.transposed)];
            let at = [[LEFT + SIDE / 2.0, bottom + 40.0], [LEFT - 54.0, TOP + SIDE / 2.0]][axis];
            let turn = format!(
                "rotate({} {} {})",
                -90 * (axis * usize::from(name.len() > 3)) as i32,
                at[0],
                at[1]
            );
            self.outside += &format!(
                "<g font-size=\"16\" font-style=\"italic\" transform=\"{turn}\">{}</g>\n",
                text(at, "middle", name).trim_end()
            );
        }
    }

    pub fn finish(self, legend: &str, with_samples: bool) -> String {
        let Canvas { height, inside, mut outside, .. } = self;
        let (width, whole, y) = (LEFT + SIDE + TOP, TOP + height + BELOW, TOP + height + 66.0);
        outside += &format!(
            "<rect x=\"{LEFT}\" y=\"{}\" width=\"16\" height=\"12\" fill=\"{FILL}\" stroke=\"{INK}\"/>\n",
            y - 10.0
        );
        outside += &text([LEFT + 22.0, y], "start", legend);
        for (x, holds) in [(370.0, true), (510.0, false)].into_iter().filter(|_| with_samples) {
            outside += &sample([x, y - 4.0], 2.6, holds);
            outside += &text([x + 9.0, y], "start", &format!("{holds} sample"));
        }
        let frame = format!("x=\"{LEFT}\" y=\"{TOP}\" width=\"{SIDE}\" height=\"{height}\"");
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{whole}\" \
             viewBox=\"0 0 {width} {whole}\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
             <clipPath id=\"view\"><rect {frame}/></clipPath>\n\
             <g clip-path=\"url(#view)\">\n{inside}</g>\n\
             <rect {frame} fill=\"none\" stroke=\"{FAINT}\"/>\n{outside}</svg>\n"
        )
    }
}

fn dot([x, y]: Place, radius: f64, colour: &str, full: bool) -> String {
    let fill = if full { colour } else { "#fff" };
    format!(
        "<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius}\" fill=\"{fill}\" stroke=\"{colour}\"/>\n"
    )
}

fn sample(at: Place, radius: f64, holds: bool) -> String {
    dot(at, radius, if holds { "#c8500a" } else { FAINT }, holds)
}

fn text([x, y]: Place, anchor: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let content = content.replace(char::is_control, " ");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{content}</text>\n")
}

/// Round numbers in a range, 1, 2 or 5 times a power of ten apart, with their labels.
fn ticks([low, high]: Range) -> Vec<(f64, String)> {
    let least = (high - low) / 9.0;
    let steps = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * 10f64.powf(least.log10().floor()));
    let step = steps.into_iter().find(|&step| step >= least).unwrap_or(least);
    let decimals = (-(step * 1.001).log10().floor()).max(0.0) as usize;
    let values =
        ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|i| i as f64 * step);
    values.map(|value| (value, format!("{value:.decimals$}").replace('-', "\u{2212}"))).collect()
}
